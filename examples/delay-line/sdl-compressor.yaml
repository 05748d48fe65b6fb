# Each packet is its slots of arrival and departure.
maxDelay: 7
traffic:
  packets: [[1, 5], [4, 6], [6, 7]]
