ports: 4
flows: 0>1 0>2,3 1>0 2>1,2 3>0 3>3
deadline: arrival
slots: 4000
