# A one-way ring. With no traffic given, the answer is its guarantee over all traffic.
capacity: [[0, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1], [1, 0, 0, 0]]
