// The board's end of Heddle's mapped window, for one crossbar whose ports all switch together.
// Everything is on one clock. docs/porting.md describes the ports and parameters.
`default_nettype none

module heddle_core #(
    parameter PORTS = 16,
    parameter [63:0] FRAME_NANOSECONDS = 20000000,
    parameter FRAME_SLOTS = 4000,
    parameter LINE_CELLS = 2000,
    parameter QUEUE_CELLS = 65535,
    parameter RECONFIG_SLOTS = 8,
    parameter TABLE_DEPTH = 64,
    parameter CAN_REBOOT = 1,
    parameter [255:0] IDENTITY = "heddle-core",
    // These follow from the rest. Leave them.
    parameter PORT_BITS = $clog2(PORTS + 1),
    parameter BANK_BYTES = 4 + ($clog2(TABLE_DEPTH + 1) + TABLE_DEPTH * ($clog2(FRAME_SLOTS + 1) + PORTS * PORT_BITS) + 7) / 8,
    parameter BANK_ADDRESS_BITS = $clog2((BANK_BYTES + 3) / 4),
    parameter ADDRESS_BITS = 1 + $clog2(8 * 2 ** BANK_ADDRESS_BITS > 1024 + 4 * PORTS * PORTS ? 8 * 2 ** BANK_ADDRESS_BITS : 1024 + 4 * PORTS * PORTS)
) (
    input wire clock,
    input wire reset,
    // Not 0, steady, and different after every reset.
    input wire [31:0] boot_id,
    // Rises when the host asks for a reboot, and stays until the reset. Give the answer a few milliseconds.
    output wire reboot_request,

    // High in the last cycle of each slot. Tie it high if a slot is a cycle.
    input wire slot_tick,
    // Each select is a port, or PORTS for none. They change as a set-up begins, and cells may cross while lit.
    output wire [PORTS*PORT_BITS-1:0] output_of_input,
    output wire [PORTS*PORT_BITS-1:0] input_of_output,
    output wire lit,
    // Low while the core clears its counters after a reset. Frame 0 begins as it rises.
    output wire ready,

    // From each input's line card, in any cycle: a cell has come for an output, and was kept or dropped; one has left.
    input wire [PORTS-1:0] arrives,
    input wire [PORTS-1:0] is_dropped,
    input wire [PORTS*PORT_BITS-1:0] arrival_output,
    input wire [PORTS-1:0] departs,
    input wire [PORTS*PORT_BITS-1:0] departure_output,

    input wire [ADDRESS_BITS-1:0] s_axi_awaddr,
    input wire s_axi_awvalid,
    output wire s_axi_awready,
    input wire [31:0] s_axi_wdata,
    input wire [3:0] s_axi_wstrb,
    input wire s_axi_wvalid,
    output wire s_axi_wready,
    output wire [1:0] s_axi_bresp,
    output wire s_axi_bvalid,
    input wire s_axi_bready,
    input wire [ADDRESS_BITS-1:0] s_axi_araddr,
    input wire s_axi_arvalid,
    output wire s_axi_arready,
    output wire [31:0] s_axi_rdata,
    output wire [1:0] s_axi_rresp,
    output wire s_axi_rvalid,
    input wire s_axi_rready
);
  /* verilator lint_off UNUSEDPARAM */
  `include "heddle_registers.vh"
  /* verilator lint_on UNUSEDPARAM */

  localparam SLOT_BITS = $clog2(FRAME_SLOTS + 1);
  localparam DEPTH_BITS = $clog2(TABLE_DEPTH + 1);
  localparam LEVEL_BITS = $clog2(QUEUE_CELLS + 1);
  localparam QUEUE_BITS = $clog2(PORTS * PORTS);
  localparam ENTRY_BITS = SLOT_BITS + 2 * PORTS * PORT_BITS;

  // A module that does not exist is how Verilog says that a parameter is out of range.
  generate
    if (PORTS < 2 || TABLE_DEPTH < 2) begin : too_small
      ports_and_table_depth_must_be_at_least_2 error ();
    end
    if (RECONFIG_SLOTS < 1 || RECONFIG_SLOTS >= FRAME_SLOTS) begin : bad_set_up
      reconfig_slots_must_be_at_least_1_and_less_than_frame_slots error ();
    end
    if (FRAME_SLOTS <= PORTS * PORTS + 4) begin : too_short
      frame_slots_must_outlast_the_sweep_of_all_queues error ();
    end
  endgenerate

  // ---- The window ----

  localparam [31:0] COMMAND = 32'h100, CIRCUIT = 32'h180, REPORT = 32'h200, BANKS = 2 ** (ADDRESS_BITS - 1);
  localparam [31:0] LEVELS = REPORT + HEDDLE_REPORT_TABLES + 8;
  localparam [31:0] QUEUE_CELLS_TABLE = 1;
  localparam [255:0] FIRMWARE = "heddle-core";

  // A string literal ends at the low end, and a register's text starts there.
  function [255:0] text(input [255:0] literal);
    integer place;
    begin
      text = 0;
      for (place = 0; place < 32; place = place + 1)
        if (literal[8*place+:8] != 0) text = {text[247:0], literal[8*place+:8]};
    end
  endfunction
  localparam [511:0] NAMES = {text(FIRMWARE), text(IDENTITY)};

  wire writes;
  wire [ADDRESS_BITS-1:0] write_address, read_address;
  reg [31:0] read_data;
  wire [31:0] written = {{32 - ADDRESS_BITS{1'b0}}, write_address};
  wire [31:0] wanted = {{32 - ADDRESS_BITS{1'b0}}, read_address};

  heddle_axi #(.ADDRESS_BITS(ADDRESS_BITS)) axi (
      .clock(clock), .reset(reset),
      .awaddr(s_axi_awaddr), .awvalid(s_axi_awvalid), .awready(s_axi_awready),
      .wstrb(s_axi_wstrb), .wvalid(s_axi_wvalid), .wready(s_axi_wready),
      .bresp(s_axi_bresp), .bvalid(s_axi_bvalid), .bready(s_axi_bready),
      .araddr(s_axi_araddr), .arvalid(s_axi_arvalid), .arready(s_axi_arready),
      .rdata(s_axi_rdata), .rresp(s_axi_rresp), .rvalid(s_axi_rvalid), .rready(s_axi_rready),
      .writes(writes), .write_address(write_address), .read_address(read_address), .read_data(read_data)
  );

  reg [31:0] code, length, crc, meant_boot_id, doorbell;
  reg [63:0] meant_frame;

  always @(posedge clock)
    if (reset) {code, length, crc, meant_boot_id, doorbell, meant_frame} <= 0;
    else if (writes)
      case (written)
        COMMAND + HEDDLE_COMMAND_CODE: code <= s_axi_wdata;
        COMMAND + HEDDLE_COMMAND_FRAME: meant_frame[31:0] <= s_axi_wdata;
        COMMAND + HEDDLE_COMMAND_FRAME + 4: meant_frame[63:32] <= s_axi_wdata;
        COMMAND + HEDDLE_COMMAND_LENGTH: length <= s_axi_wdata;
        COMMAND + HEDDLE_COMMAND_CRC: crc <= s_axi_wdata;
        COMMAND + HEDDLE_COMMAND_BOOT_ID: meant_boot_id <= s_axi_wdata;
        COMMAND + HEDDLE_COMMAND_DOORBELL: doorbell <= s_axi_wdata;
        default: ;
      endcase

  wire [63:0] frame, answer_frame, report_frame, fallback_frames, offered, delivered, dropped, queued;
  wire [SLOT_BITS-1:0] slot, answer_slot;
  wire [31:0] answered, sequence_number, running_crc, program_crc;
  wire [3:0] result;
  wire [1:0] committed;
  wire frame_ends, runs_program;
  wire [LEVEL_BITS-1:0] level;
  /* verilator lint_off UNUSEDSIGNAL */
  wire [31:0] level_offset = wanted - LEVELS, name_offset = wanted - HEDDLE_BOARD_IDENTITY;
  /* verilator lint_on UNUSEDSIGNAL */

  always @*
    case (wanted)
      HEDDLE_HEADER_TYPE: read_data = HEDDLE_BOARD_BLOCK_TYPE;
      HEDDLE_HEADER_VERSION: read_data = HEDDLE_BOARD_BLOCK_VERSION;
      HEDDLE_HEADER_NEXT: read_data = COMMAND;
      HEDDLE_BOARD_WINDOW_BYTES: read_data = 2 ** ADDRESS_BITS;
      HEDDLE_BOARD_PROTOCOL: read_data = 1;
      HEDDLE_BOARD_BOOT_ID: read_data = ready ? boot_id : 0;
      HEDDLE_BOARD_CAN_REBOOT: read_data = CAN_REBOOT;
      HEDDLE_BOARD_PORTS: read_data = PORTS;
      HEDDLE_BOARD_FRAME_NANOSECONDS: read_data = FRAME_NANOSECONDS[31:0];
      HEDDLE_BOARD_FRAME_NANOSECONDS + 4: read_data = FRAME_NANOSECONDS[63:32];
      HEDDLE_BOARD_FRAME_SLOTS: read_data = FRAME_SLOTS;
      HEDDLE_BOARD_LINE_CELLS: read_data = LINE_CELLS;
      HEDDLE_BOARD_QUEUE_CELLS: read_data = QUEUE_CELLS;

      COMMAND + HEDDLE_HEADER_TYPE: read_data = HEDDLE_COMMAND_BLOCK_TYPE;
      COMMAND + HEDDLE_HEADER_VERSION: read_data = HEDDLE_COMMAND_BLOCK_VERSION;
      COMMAND + HEDDLE_HEADER_NEXT: read_data = CIRCUIT;
      COMMAND + HEDDLE_COMMAND_BANKS: read_data = 2;
      COMMAND + HEDDLE_COMMAND_BANK_BYTES: read_data = 4 * 2 ** BANK_ADDRESS_BITS;
      COMMAND + HEDDLE_COMMAND_BANKS_OFFSET: read_data = BANKS;
      COMMAND + HEDDLE_COMMAND_DOORBELL: read_data = doorbell;
      COMMAND + HEDDLE_COMMAND_RESULT: read_data = {28'b0, result};
      COMMAND + HEDDLE_COMMAND_ANSWER_FRAME: read_data = answer_frame[31:0];
      COMMAND + HEDDLE_COMMAND_ANSWER_FRAME + 4: read_data = answer_frame[63:32];
      COMMAND + HEDDLE_COMMAND_ANSWER_SLOT: read_data = {{32 - SLOT_BITS{1'b0}}, answer_slot};
      COMMAND + HEDDLE_COMMAND_ANSWERED: read_data = answered;

      CIRCUIT + HEDDLE_HEADER_TYPE: read_data = HEDDLE_CIRCUIT_BLOCK_TYPE;
      CIRCUIT + HEDDLE_HEADER_VERSION: read_data = HEDDLE_CIRCUIT_BLOCK_VERSION;
      CIRCUIT + HEDDLE_HEADER_NEXT: read_data = REPORT;
      CIRCUIT + HEDDLE_CIRCUIT_RECONFIG_SLOTS: read_data = RECONFIG_SLOTS;
      CIRCUIT + HEDDLE_CIRCUIT_PLANES: read_data = 1;
      CIRCUIT + HEDDLE_CIRCUIT_TABLE_DEPTH: read_data = TABLE_DEPTH;

      REPORT + HEDDLE_HEADER_TYPE: read_data = HEDDLE_REPORT_BLOCK_TYPE;
      REPORT + HEDDLE_HEADER_VERSION: read_data = HEDDLE_REPORT_BLOCK_VERSION;
      REPORT + HEDDLE_REPORT_SEQUENCE: read_data = sequence_number;
      REPORT + HEDDLE_REPORT_FRAME: read_data = report_frame[31:0];
      REPORT + HEDDLE_REPORT_FRAME + 4: read_data = report_frame[63:32];
      REPORT + HEDDLE_REPORT_RUNS_PROGRAM: read_data = {31'b0, runs_program};
      REPORT + HEDDLE_REPORT_PROGRAM_CRC: read_data = program_crc;
      REPORT + HEDDLE_REPORT_FALLBACK_FRAMES: read_data = fallback_frames[31:0];
      REPORT + HEDDLE_REPORT_FALLBACK_FRAMES + 4: read_data = fallback_frames[63:32];
      REPORT + HEDDLE_REPORT_CELLS_OFFERED: read_data = offered[31:0];
      REPORT + HEDDLE_REPORT_CELLS_OFFERED + 4: read_data = offered[63:32];
      REPORT + HEDDLE_REPORT_CELLS_DELIVERED: read_data = delivered[31:0];
      REPORT + HEDDLE_REPORT_CELLS_DELIVERED + 4: read_data = delivered[63:32];
      REPORT + HEDDLE_REPORT_CELLS_DROPPED: read_data = dropped[31:0];
      REPORT + HEDDLE_REPORT_CELLS_DROPPED + 4: read_data = dropped[63:32];
      REPORT + HEDDLE_REPORT_CELLS_QUEUED: read_data = queued[31:0];
      REPORT + HEDDLE_REPORT_CELLS_QUEUED + 4: read_data = queued[63:32];
      REPORT + HEDDLE_REPORT_TABLE_WORDS: read_data = 2 + PORTS * PORTS;
      REPORT + HEDDLE_REPORT_TABLES: read_data = QUEUE_CELLS_TABLE;
      REPORT + HEDDLE_REPORT_TABLES + 4: read_data = PORTS * PORTS;

      default:
        if (name_offset < 64) read_data = NAMES[32*name_offset[5:2]+:32];
        else if (level_offset < 4 * PORTS * PORTS) read_data = {{32 - LEVEL_BITS{1'b0}}, level};
        else read_data = 0;
    endcase

  // ---- The parts ----

  wire writes_entry, commits;
  wire [DEPTH_BITS-1:0] entries;
  wire [ENTRY_BITS-1:0] entry;
  wire loaded_bank;

  heddle_loader #(
      .PORTS(PORTS), .FRAME_SLOTS(FRAME_SLOTS), .RECONFIG_SLOTS(RECONFIG_SLOTS), .TABLE_DEPTH(TABLE_DEPTH),
      .CAN_REBOOT(CAN_REBOOT), .BANK_ADDRESS_BITS(BANK_ADDRESS_BITS)
  ) loader (
      .clock(clock), .reset(reset),
      .writes_word(writes && written >= BANKS && written < BANKS + 8 * 2 ** BANK_ADDRESS_BITS),
      .word_address(written[2+:BANK_ADDRESS_BITS+1]), .word(s_axi_wdata),
      .is_our_boot(ready && meant_boot_id == boot_id), .code(code), .meant_frame(meant_frame), .length(length), .crc(crc),
      .doorbell(doorbell), .answered(answered), .result(result), .answer_frame(answer_frame), .answer_slot(answer_slot),
      .reboot_request(reboot_request),
      .frame(frame), .slot(slot), .frame_ends(frame_ends), .committed(committed), .running_crc(running_crc),
      .bank(loaded_bank), .writes_entry(writes_entry), .entries(entries), .entry(entry), .commits(commits)
  );

  heddle_sequencer #(
      .PORTS(PORTS), .FRAME_SLOTS(FRAME_SLOTS), .RECONFIG_SLOTS(RECONFIG_SLOTS), .TABLE_DEPTH(TABLE_DEPTH)
  ) sequencer (
      .clock(clock), .reset(reset), .tick(slot_tick && ready),
      .loaded_bank(loaded_bank), .writes_entry(writes_entry), .loaded_entries(entries), .loaded_entry(entry), .commits(commits),
      .frame(frame), .slot(slot), .frame_ends(frame_ends), .committed(committed),
      .output_of_input(output_of_input), .input_of_output(input_of_output), .lit(lit)
  );

  heddle_counters #(.PORTS(PORTS), .LEVEL_BITS(LEVEL_BITS)) counters (
      .clock(clock), .reset(reset), .ready(ready),
      .arrives(arrives), .is_dropped(is_dropped), .arrival_output(arrival_output),
      .departs(departs), .departure_output(departure_output),
      .frame(frame), .frame_ends(frame_ends), .is_programmed(committed[frame[0]]), .running_crc(running_crc),
      .sequence_number(sequence_number), .report_frame(report_frame), .runs_program(runs_program), .program_crc(program_crc),
      .fallback_frames(fallback_frames), .offered(offered), .delivered(delivered), .dropped(dropped), .queued(queued),
      .wanted_queue(level_offset[2+:QUEUE_BITS]), .level(level)
  );
endmodule

`default_nettype wire
