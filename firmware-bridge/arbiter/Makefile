# make [PORTS=8] [ROUNDS=3] builds the testbench with Verilator; `make trace` runs it; `make synth` counts iCE40 cells.
PORTS ?= 8
ROUNDS ?= 3
CORE ?= heddle_islip.v
BUILD ?= ../../build/arbiter/$(PORTS)x$(ROUNDS)

$(BUILD)/testbench: $(CORE) testbench.cpp Makefile
	mkdir -p $(BUILD)
	verilator --cc --exe --build -j 2 -MAKEFLAGS "OPT_FAST=-O0 OPT_GLOBAL=-O0" -Wall --top-module heddle_islip -GPORTS=$(PORTS) -GROUNDS=$(ROUNDS) \
		-CFLAGS "-DPORTS=$(PORTS) -DROUNDS=$(ROUNDS)" --Mdir $(BUILD) -o testbench $(abspath $(CORE) testbench.cpp)

trace: $(BUILD)/testbench
	$(BUILD)/testbench 2000 0.9 1 > $(BUILD)/trace.json

synth:
	mkdir -p $(BUILD)
	yosys -q -p "read_verilog $(CORE); chparam -set PORTS $(PORTS) -set ROUNDS $(ROUNDS) heddle_islip; \
		synth_ice40 -top heddle_islip; check -assert; tee -q -o $(BUILD)/cells.txt stat"
	cat $(BUILD)/cells.txt

.PHONY: trace synth
