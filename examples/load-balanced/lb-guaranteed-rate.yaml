# Every input sends all it can, and each reserved flow still gets its rate. The last is best effort.
ports: 4
flows: 0>1@1/2 0>2,3@1/4 1>0@2/3 2>1,2@1/2 3>0@1/3 3>3
pattern: saturated
slots: 4000
