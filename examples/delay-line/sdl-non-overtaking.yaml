# Each packet is its slots of arrival and departure.
maxDelay: 3
traffic:
  packets: [[1, 3], [3, 4], [4, 6], [6, 8]]
