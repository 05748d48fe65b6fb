// Counts cells, and makes each frame's report. As a frame begins, a sweep of one queue a cycle folds the last
// frame's arrivals and departures into the levels.
`default_nettype none

module heddle_counters #(
    parameter PORTS = 16,
    parameter LEVEL_BITS = 16,
    parameter PORT_BITS = $clog2(PORTS + 1),
    parameter QUEUE_BITS = $clog2(PORTS * PORTS)
) (
    input wire clock,
    input wire reset,
    output reg ready,

    input wire [PORTS-1:0] arrives,
    input wire [PORTS-1:0] is_dropped,
    input wire [PORTS-1:0] departs,
    /* verilator lint_off UNUSEDSIGNAL */
    // Their top bits are only for "no port", which a cell never has.
    input wire [PORTS*PORT_BITS-1:0] arrival_output,
    input wire [PORTS*PORT_BITS-1:0] departure_output,
    /* verilator lint_on UNUSEDSIGNAL */

    input wire [63:0] frame,
    input wire frame_ends,
    input wire is_programmed,
    input wire [31:0] running_crc,

    output reg [31:0] sequence_number,
    output reg [63:0] report_frame,
    output reg runs_program,
    output reg [31:0] program_crc,
    output reg [63:0] fallback_frames,
    output reg [63:0] offered,
    output reg [63:0] delivered,
    output reg [63:0] dropped,
    output reg [63:0] queued,
    // A cycle later, unless the sweep is using the memory.
    input wire [QUEUE_BITS-1:0] wanted_queue,
    output reg [LEVEL_BITS-1:0] level
);
  localparam INDEX_BITS = $clog2(PORTS);
  localparam LAST = PORTS - 1;

  // ---- Totals ----

  function [63:0] ones(input [PORTS-1:0] flags);
    integer port;
    reg [PORT_BITS-1:0] total;
    begin
      total = 0;
      for (port = 0; port < PORTS; port = port + 1) total = total + {{PORT_BITS - 1{1'b0}}, flags[port]};
      ones = {{64 - PORT_BITS{1'b0}}, total};
    end
  endfunction

  reg [63:0] all_offered, all_delivered, all_dropped;
  reg frame_begins;

  always @(posedge clock) begin
    frame_begins <= frame_ends;
    all_offered <= all_offered + ones(arrives);
    all_dropped <= all_dropped + ones(arrives & is_dropped);
    all_delivered <= all_delivered + ones(departs);
    if (frame_begins) begin
      {report_frame, runs_program, program_crc} <= {frame, is_programmed, is_programmed ? running_crc : 32'b0};
      {offered, delivered, dropped} <= {all_offered, all_delivered, all_dropped};
      fallback_frames <= fallback_frames + {63'b0, !runs_program};
    end
    if (!ready) begin
      {frame_begins, all_offered, all_delivered, all_dropped} <= 0;
      {report_frame, runs_program, program_crc, offered, delivered, dropped, fallback_frames} <= 0;
    end
  end

  // ---- Levels ----

  reg is_sweeping, is_storing;
  reg [INDEX_BITS-1:0] row, column;
  reg [QUEUE_BITS-1:0] queue, stored_queue;
  reg [LEVEL_BITS-1:0] change;
  reg [LEVEL_BITS-1:0] levels[0:PORTS*PORTS-1];
  wire [LEVEL_BITS-1:0] arrived[0:PORTS-1], departed[0:PORTS-1];
  wire [LEVEL_BITS-1:0] new_level = ready ? level + change : 0;

  genvar each;
  generate
    for (each = 0; each < PORTS; each = each + 1) begin : inputs
      heddle_tally #(.INDEX_BITS(INDEX_BITS), .COUNT_BITS(LEVEL_BITS)) arrivals (
          .clock(clock), .side(frame[0]),
          .counts(arrives[each] && !is_dropped[each]), .counted(arrival_output[each*PORT_BITS+:INDEX_BITS]),
          .swept(column), .clears(is_sweeping && row == each), .clears_both_sides(!ready), .swept_count(arrived[each])
      );
      heddle_tally #(.INDEX_BITS(INDEX_BITS), .COUNT_BITS(LEVEL_BITS)) departures (
          .clock(clock), .side(frame[0]),
          .counts(departs[each]), .counted(departure_output[each*PORT_BITS+:INDEX_BITS]),
          .swept(column), .clears(is_sweeping && row == each), .clears_both_sides(!ready), .swept_count(departed[each])
      );
    end
  endgenerate

  always @(posedge clock) begin
    level <= levels[is_sweeping ? queue : wanted_queue];
    if (is_storing) levels[stored_queue] <= new_level;
  end

  always @(posedge clock) begin
    {is_storing, stored_queue, change} <= {is_sweeping, queue, arrived[row] - departed[row]};
    if (is_sweeping) begin
      queue <= queue + 1;
      column <= column + 1;
      if (column == LAST[INDEX_BITS-1:0]) {row, column, is_sweeping} <= {row + 1'b1, {INDEX_BITS{1'b0}}, row != LAST[INDEX_BITS-1:0]};
    end
    // Summed afresh, so that a miscount breaks the balance and the host sees it.
    if (is_storing) queued <= queued + {{64 - LEVEL_BITS{1'b0}}, new_level};
    if (is_storing && !is_sweeping) {ready, sequence_number} <= {1'b1, sequence_number + 32'd1};
    if (frame_begins) sequence_number <= sequence_number + 1;

    // The sweep after a reset only clears.
    if (frame_begins || reset) begin
      {row, column, queue, queued, is_storing} <= 0;
      is_sweeping <= 1;
    end
    if (reset) {ready, sequence_number} <= {1'b0, 32'd1};
  end
endmodule

`default_nettype wire
