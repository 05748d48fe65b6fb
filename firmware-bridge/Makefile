# Builds the examples and the tests. docs/porting.md lists the packages that each target needs.
BUILD ?= ../build/firmware
# nanopb's runtime as source, for the targets that cannot link Debian's library.
NANOPB ?= /usr/src/nanopb

CFLAGS ?= -O2
WARNINGS = -std=c99 -Wall -Wextra -Werror -Wshadow -Wconversion
INCLUDES = -Iinclude -Iports/common -isystem $(BUILD)
GENERATED = $(BUILD)/heddle.pb.c
LIBRARY = $(wildcard src/*.c) $(GENERATED)
EXAMPLE = $(LIBRARY) ports/common/soft_fabric.c $(wildcard include/*.h src/*.h ports/common/*.h)
RUNTIME = pb_common pb_decode pb_encode
SANITIZE = -g -fsanitize=address,undefined -fno-sanitize-recover=all
ARM = arm-none-eabi-gcc -mcpu=cortex-m3 -mthumb -Os -ffunction-sections -fdata-sections -DPB_NO_ERRMSG -isystem $(NANOPB)
RTL = $(wildcard rtl/heddle_*.v)
VERILATOR = verilator -Wall -Irtl --top-module heddle_core $(RTL_OPTIONS) $(RTL)

.PHONY: native qemu rtl transcript fuzz size lint resources
native: $(BUILD)/native
qemu: $(BUILD)/cortex-m.elf
rtl: $(BUILD)/rtl/board
transcript: $(BUILD)/transcript

$(GENERATED): heddle.proto heddle.options
	mkdir -p $(BUILD)
	nanopb_generator.py --quiet --output-dir $(BUILD) heddle.proto

$(NANOPB)/%.c:
	@echo "nanopb's source is not in $(NANOPB). Set NANOPB, or on Debian run .ci/install-nanopb-source." >&2; false

$(BUILD)/native: ports/linux/main.c $(EXAMPLE)
	$(CC) $(CFLAGS) $(WARNINGS) $(INCLUDES) $(filter %.c,$^) -lprotobuf-nanopb -o $@

$(BUILD)/transcript: tests/transcript.c $(EXAMPLE)
	$(CC) -O1 $(SANITIZE) $(WARNINGS) $(INCLUDES) $(filter %.c,$^) -lprotobuf-nanopb -o $@

.PRECIOUS: $(NANOPB)/%.c
$(BUILD)/arm-%.o: $(NANOPB)/%.c | $(GENERATED)
	$(ARM) -c $< -o $@

$(BUILD)/cortex-m.elf: $(wildcard ports/cortex-m/*) $(EXAMPLE) $(RUNTIME:%=$(BUILD)/arm-%.o)
	$(ARM) $(WARNINGS) $(INCLUDES) $(filter %.c %.o,$^) -nostartfiles --specs=nano.specs -Wl,--gc-sections -T ports/cortex-m/mps2.ld -o $@

size: qemu
	arm-none-eabi-size $(BUILD)/cortex-m.elf
	arm-none-eabi-nm --size-sort --radix=d $(BUILD)/cortex-m.elf | grep -i ' b '

$(BUILD)/fuzz: tests/fuzz.c $(EXAMPLE) $(RUNTIME:%=$(NANOPB)/%.c)
	clang -O1 $(SANITIZE) -fsanitize=fuzzer $(INCLUDES) -isystem $(NANOPB) $(filter %.c,$^) -o $@

FUZZ_RUNS ?= 30000
fuzz: $(BUILD)/fuzz
	$< -seed=1 -runs=$(FUZZ_RUNS) -max_len=400 -timeout=10 -artifact_prefix=$(BUILD)/ -len_control=0 -verbosity=0 -print_final_stats=1 $(FUZZ_OPTIONS)

$(BUILD)/rtl/board: $(wildcard rtl/* ports/verilator/*) include/heddle_registers.h
	mkdir -p $(BUILD)
	$(VERILATOR) --cc --exe --build -j 2 --x-initial unique -Mdir $(BUILD)/rtl -o board \
	  -CFLAGS "-std=c++17 -I$(CURDIR)/include" $(abspath $(wildcard ports/verilator/*.cpp)) >/dev/null

lint:
	$(VERILATOR) --lint-only

resources:
	mkdir -p $(BUILD)
	yosys -q -p 'read_verilog -Irtl $(RTL); synth_xilinx -flatten -noiopad -top heddle_core; check -assert; tee -q -o $(BUILD)/resources.txt stat -tech xilinx'
	cat $(BUILD)/resources.txt
