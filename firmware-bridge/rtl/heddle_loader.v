// Carries out the host's commands. For a commit it reads the program one bit a cycle, checks it, and unpacks it into
// the idle table. The window's banks never drive the fabric, so nothing that a host writes can reach it unchecked.
`default_nettype none

module heddle_loader #(
    parameter PORTS = 16,
    parameter FRAME_SLOTS = 4000,
    parameter RECONFIG_SLOTS = 8,
    parameter TABLE_DEPTH = 64,
    parameter CAN_REBOOT = 1,
    parameter BANK_ADDRESS_BITS = 8,
    parameter PORT_BITS = $clog2(PORTS + 1),
    parameter SLOT_BITS = $clog2(FRAME_SLOTS + 1),
    parameter DEPTH_BITS = $clog2(TABLE_DEPTH + 1)
) (
    input wire clock,
    input wire reset,
    input wire writes_word,
    input wire [BANK_ADDRESS_BITS:0] word_address,
    input wire [31:0] word,

    input wire is_our_boot,
    input wire [31:0] code,
    input wire [63:0] meant_frame,
    input wire [31:0] length,
    input wire [31:0] crc,
    input wire [31:0] doorbell,
    output reg [31:0] answered,
    output reg [3:0] result,
    output reg [63:0] answer_frame,
    output reg [SLOT_BITS-1:0] answer_slot,
    output reg reboot_request,

    input wire [63:0] frame,
    input wire [SLOT_BITS-1:0] slot,
    input wire frame_ends,
    input wire [1:0] committed,
    output wire [31:0] running_crc,

    // `entries` is the place of the entry being written, and their number when the table is committed.
    output reg bank,
    output reg writes_entry,
    output reg [DEPTH_BITS-1:0] entries,
    output wire [SLOT_BITS+2*PORTS*PORT_BITS-1:0] entry,
    output wire commits
);
  /* verilator lint_off UNUSEDPARAM */
  `include "heddle_registers.vh"
  /* verilator lint_on UNUSEDPARAM */

  localparam [3:0] OK = 1, NO_SESSION = 2, UNSUPPORTED = 4, LATE = 5, EARLY = 6;
  localparam [3:0] TOO_LARGE = 8, BAD_CRC = 9, INVALID = 10, TAKEN = 11;
  localparam [7:0] CIRCUIT_CONFIGURATIONS = 1;
  localparam [PORT_BITS-1:0] IDLE = PORTS[PORT_BITS-1:0];
  localparam POSITION_BITS = BANK_ADDRESS_BITS + 6;

  // ---- Commands ----

  localparam [2:0] WAITING = 0, JUDGING = 1, FETCHING = 2, READING = 3, DRAINING = 4, FINISHING = 5;
  reg [2:0] state;
  reg [31:0] rung, wanted_crc, running_sum;
  reg [31:0] bank_crc[0:1];
  reg [POSITION_BITS-1:0] position, end_position;
  reg has_frame_ended;
  wire is_valid;

  wire is_next = meant_frame == frame + 1;
  wire is_repeat = (is_next || meant_frame == frame) && committed[meant_frame[0]] && bank_crc[meant_frame[0]] == crc;
  wire is_intact = ~running_sum == wanted_crc;
  // The cycle in which a frame ends is left out, so that a verdict and its time always agree.
  assign commits = state == FINISHING && !frame_ends && !has_frame_ended && is_intact && is_valid;
  assign running_crc = bank_crc[frame[0]];

  task answer(input [3:0] verdict);
    begin
      {result, answer_frame, answer_slot, answered} <= {verdict, frame, slot, rung};
      state <= WAITING;
    end
  endtask

  always @(posedge clock) begin
    if (frame_ends) has_frame_ended <= 1;
    if (commits) bank_crc[bank] <= wanted_crc;
    case (state)
      WAITING: if (doorbell != answered) {state, rung} <= {JUDGING, doorbell};
      JUDGING:
        if (!is_our_boot) answer(NO_SESSION);
        else if (code == HEDDLE_CODE_PING) answer(OK);
        else if (code == HEDDLE_CODE_REBOOT && CAN_REBOOT != 0) begin
          reboot_request <= 1;
          answer(OK);
        end else if (code != HEDDLE_CODE_COMMIT) answer(UNSUPPORTED);
        else if (is_repeat) answer(OK);
        else if (meant_frame <= frame) answer(LATE);
        else if (!is_next) answer(EARLY);
        else if (committed[meant_frame[0]]) answer(TAKEN);
        else if (length > 4 * 2 ** BANK_ADDRESS_BITS) answer(TOO_LARGE);
        else if (!frame_ends) begin
          {state, bank, wanted_crc, has_frame_ended} <= {FETCHING, meant_frame[0], crc, 1'b0};
          end_position <= {length[POSITION_BITS-4:0], 3'b0};
        end
      FETCHING: state <= READING;
      READING: if (position == end_position) state <= DRAINING;
      DRAINING: state <= FINISHING;
      default: if (!frame_ends) answer(has_frame_ended ? LATE : !is_intact ? BAD_CRC : is_valid ? OK : INVALID);
    endcase
    if (reset) {state, answered, result, answer_frame, answer_slot, reboot_request} <= 0;
  end

  // ---- The program's bits ----

  reg [31:0] banks[0:2*2**BANK_ADDRESS_BITS-1];
  reg [31:0] fetched;
  wire has_bit = state == READING && position != end_position;
  wire next_bit = fetched[position[4:0]];
  wire [POSITION_BITS-1:0] next_position = state == FETCHING ? 0 : position + {{POSITION_BITS - 1{1'b0}}, has_bit};

  always @(posedge clock) begin
    if (writes_word) banks[word_address] <= word;
    fetched <= banks[{bank, next_position[5+:BANK_ADDRESS_BITS]}];
    position <= next_position;
    if (state == FETCHING) running_sum <= ~32'b0;
    else if (has_bit) running_sum <= (running_sum >> 1) ^ (running_sum[0] != next_bit ? 32'hedb88320 : 0);
  end

  // ---- Its fields ----

  localparam [2:0] HEADER = 0, COUNT = 1, SLOTS = 2, OUTPUTS = 3, PADDING = 4;
  reg [2:0] field;
  reg [4:0] field_bits;
  reg [30:0] earlier_bits;
  reg [DEPTH_BITS-1:0] entries_left;
  reg [PORT_BITS-1:0] input_port;
  reg [SLOT_BITS-1:0] slots;
  reg [PORTS*PORT_BITS-1:0] outputs, inputs;
  reg [SLOT_BITS+1:0] end_slot;
  reg is_malformed;

  // Fields come low bit first, so each is whole at the top of this.
  wire [31:0] bits = {next_bit, earlier_bits};
  wire [DEPTH_BITS-1:0] count_value = bits[31-:DEPTH_BITS];
  wire [SLOT_BITS-1:0] slots_value = bits[31-:SLOT_BITS];
  wire [PORT_BITS-1:0] output_value = bits[31-:PORT_BITS];
  wire [31:0] field_width = field == HEADER ? 32 : field == COUNT ? DEPTH_BITS : field == SLOTS ? SLOT_BITS : field == OUTPUTS ? PORT_BITS : 8;
  wire ends_field = has_bit && {27'b0, field_bits} == field_width - 1;

  assign entry = {slots, inputs, outputs};
  assign is_valid = field == PADDING && !is_malformed;

  integer port;
  always @(posedge clock) begin
    if (has_bit) {earlier_bits, field_bits} <= {bits[31:1], ends_field ? 5'd0 : field_bits + 5'd1};
    writes_entry <= 0;
    if (writes_entry) entries <= entries + 1;
    if (end_slot > FRAME_SLOTS[SLOT_BITS+1:0]) is_malformed <= 1;

    if (state == FETCHING) {field, field_bits, entries, end_slot, is_malformed} <= 0;
    else if (ends_field && !is_malformed)
      case (field)
        HEADER: begin
          if (bits[7:0] != CIRCUIT_CONFIGURATIONS || {8'b0, bits[31:8]} + 4 != {{35 - POSITION_BITS{1'b0}}, end_position[POSITION_BITS-1:3]})
            is_malformed <= 1;
          field <= COUNT;
        end
        COUNT: begin
          if ({1'b0, count_value} > TABLE_DEPTH[DEPTH_BITS:0]) is_malformed <= 1;
          {field, entries_left} <= {count_value == 0 ? PADDING : SLOTS, count_value};
        end
        SLOTS: begin
          {field, slots, input_port} <= {OUTPUTS, slots_value, {PORT_BITS{1'b0}}};
          inputs <= {PORTS{IDLE}};
          end_slot <= end_slot + RECONFIG_SLOTS[SLOT_BITS+1:0] + {2'b0, slots_value};
          entries_left <= entries_left - 1;
        end
        OUTPUTS: begin
          if ({1'b0, output_value} > {1'b0, IDLE}) is_malformed <= 1;
          for (port = 0; port < PORTS; port = port + 1)
            if (output_value == port[PORT_BITS-1:0]) begin
              if (inputs[port*PORT_BITS+:PORT_BITS] != IDLE) is_malformed <= 1;
              inputs[port*PORT_BITS+:PORT_BITS] <= input_port;
            end
          outputs <= {output_value, outputs[PORTS*PORT_BITS-1:PORT_BITS]};
          input_port <= input_port + 1;
          if (input_port == IDLE - 1) {field, writes_entry} <= {entries_left == 0 ? PADDING : SLOTS, 1'b1};
        end
        default: is_malformed <= 1;  // A whole byte of padding.
      endcase
    if (reset) writes_entry <= 0;
  end
endmodule

`default_nettype wire
