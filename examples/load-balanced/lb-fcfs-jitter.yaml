# Each flow is input>outputs, so the second and the fourth are multicast.
ports: 4
flows: 0>1 0>2,3 1>0 2>1,2 3>0 3>3
slots: 4000
