# The families, each by its folder, in the order in which their stages run and "heddle list" shows them.
# The build turns this into generated/, so a new family needs its line here and no other import.
- circuit
- buffer
- load-balanced
- crossbar
- multistage
- tree
- wdm
- quasi-circuit
- delay-line
