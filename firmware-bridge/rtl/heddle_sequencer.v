// Keeps the frames, and drives the selects from the table of each frame's bank, or from the fallback.
`default_nettype none

module heddle_sequencer #(
    parameter PORTS = 16,
    parameter FRAME_SLOTS = 4000,
    parameter RECONFIG_SLOTS = 8,
    parameter TABLE_DEPTH = 64,
    parameter PORT_BITS = $clog2(PORTS + 1),
    parameter SLOT_BITS = $clog2(FRAME_SLOTS + 1),
    parameter DEPTH_BITS = $clog2(TABLE_DEPTH + 1),
    parameter SELECT_BITS = 2 * PORTS * PORT_BITS
) (
    input wire clock,
    input wire reset,
    input wire tick,

    input wire loaded_bank,
    input wire writes_entry,
    input wire [DEPTH_BITS-1:0] loaded_entries,
    input wire [SLOT_BITS+SELECT_BITS-1:0] loaded_entry,
    input wire commits,

    output reg [63:0] frame,
    output reg [SLOT_BITS-1:0] slot,
    output wire frame_ends,
    // By bank. Frame f uses bank f mod 2.
    output reg [1:0] committed,
    output reg [PORTS*PORT_BITS-1:0] output_of_input,
    output reg [PORTS*PORT_BITS-1:0] input_of_output,
    output reg lit
);
  localparam INDEX_BITS = $clog2(TABLE_DEPTH);
  localparam [PORT_BITS-1:0] IDLE = PORTS[PORT_BITS-1:0];
  localparam [SLOT_BITS-1:0] DARK_SLOTS = RECONFIG_SLOTS[SLOT_BITS-1:0];

  // ---- The fallback: the rotations, as many a frame as keep the fabric lit half the time ----

  localparam AFFORDABLE = FRAME_SLOTS / (2 * RECONFIG_SLOTS);
  localparam ROTATIONS = AFFORDABLE < 1 ? 1 : AFFORDABLE < PORTS ? AFFORDABLE : PORTS;
  localparam ROTATION_SLOTS = FRAME_SLOTS / ROTATIONS;

  function [PORT_BITS-1:0] around(input [PORT_BITS-1:0] port, input [PORT_BITS-1:0] step);
    around = {1'b0, port} + {1'b0, step} >= {1'b0, IDLE} ? port + step - IDLE : port + step;
  endfunction

  function [SELECT_BITS-1:0] rotation(input [PORT_BITS-1:0] step);
    integer port;
    for (port = 0; port < PORTS; port = port + 1) begin
      rotation[port*PORT_BITS+:PORT_BITS] = around(port[PORT_BITS-1:0], step);
      rotation[(PORTS+port)*PORT_BITS+:PORT_BITS] = around(port[PORT_BITS-1:0], IDLE - step);
    end
  endfunction

  // ---- What the next slot holds ----

  reg [SLOT_BITS+SELECT_BITS-1:0] tables[0:2*2**INDEX_BITS-1];
  reg [DEPTH_BITS-1:0] entries[0:1];
  // The entry to begin next: this frame's, or after its last the first of the other bank.
  reg [SLOT_BITS+SELECT_BITS-1:0] upcoming;
  reg [DEPTH_BITS-1:0] index;
  reg [PORT_BITS-1:0] rotations_begun, first_step;
  // Both count the current slot.
  reg [SLOT_BITS-1:0] slots_left, dark_slots_left;

  assign frame_ends = tick && slot == FRAME_SLOTS[SLOT_BITS-1:0] - 1;
  wire moves_on = frame_ends || (tick && slots_left == 1);
  wire bank = frame[0] ^ frame_ends;
  wire [DEPTH_BITS-1:0] due_index = frame_ends ? 0 : index;
  wire [PORT_BITS-1:0] due_rotation = frame_ends ? 0 : rotations_begun;
  wire [PORT_BITS-1:0] due_first_step = frame_ends ? around(first_step, ROTATIONS[PORT_BITS-1:0]) : first_step;
  wire begins_entry = moves_on && committed[bank] && due_index != entries[bank];
  wire begins_rotation = moves_on && !committed[bank] && due_rotation != ROTATIONS[PORT_BITS-1:0];
  // Looked up from where the table will stand, because an entry may last a single cycle.
  wire [DEPTH_BITS-1:0] next_index = begins_entry ? due_index + 1 : due_index;
  wire has_more = committed[bank] && next_index != entries[bank];

  always @(posedge clock) begin
    if (writes_entry) tables[{loaded_bank, loaded_entries[INDEX_BITS-1:0]}] <= loaded_entry;
    upcoming <= tables[has_more ? {bank, next_index[INDEX_BITS-1:0]} : {!bank, {INDEX_BITS{1'b0}}}];
  end

  always @(posedge clock) begin
    if (commits) committed[loaded_bank] <= 1;
    if (commits) entries[loaded_bank] <= loaded_entries;
    if (tick) slot <= slot + 1;
    if (frame_ends) {frame, slot} <= {frame + 64'd1, {SLOT_BITS{1'b0}}};
    if (frame_ends) committed[frame[0]] <= 0;
    {index, first_step} <= {next_index, due_first_step};
    rotations_begun <= begins_rotation ? due_rotation + 1 : due_rotation;

    if (moves_on) begin
      {lit, dark_slots_left} <= {1'b0, DARK_SLOTS};
      if (begins_entry) {slots_left, input_of_output, output_of_input} <= upcoming + {DARK_SLOTS, {SELECT_BITS{1'b0}}};
      else if (begins_rotation)
        {slots_left, input_of_output, output_of_input} <= {ROTATION_SLOTS[SLOT_BITS-1:0], rotation(around(due_first_step, due_rotation))};
      else {slots_left, input_of_output, output_of_input} <= {{SLOT_BITS{1'b0}}, {2 * PORTS{IDLE}}};
    end else if (tick && slots_left != 0) begin
      slots_left <= slots_left - 1;
      if (!lit) {lit, dark_slots_left} <= {dark_slots_left == 1, dark_slots_left - 1'b1};
    end

    // Frame 0 is a fallback frame, about to begin its first rotation.
    if (reset) begin
      {frame, slot, index, first_step, lit} <= 0;
      committed <= 0;
      rotations_begun <= 1;
      {dark_slots_left, slots_left, input_of_output, output_of_input} <= {DARK_SLOTS, ROTATION_SLOTS[SLOT_BITS-1:0], rotation(0)};
    end
  end
endmodule

`default_nettype wire
