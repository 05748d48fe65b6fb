// One input's events in a frame, by output. One side counts while the other is read and cleared, so a whole matrix
// is taken at one instant with no flip-flop for each queue.
`default_nettype none

module heddle_tally #(
    parameter INDEX_BITS = 4,
    parameter COUNT_BITS = 16
) (
    input wire clock,
    input wire side,
    input wire counts,
    input wire [INDEX_BITS-1:0] counted,
    input wire [INDEX_BITS-1:0] swept,
    input wire clears,
    input wire clears_both_sides,
    output wire [COUNT_BITS-1:0] swept_count
);
  wire [COUNT_BITS-1:0] values[0:1];
  assign swept_count = values[!side];

  genvar each;
  generate
    for (each = 0; each < 2; each = each + 1) begin : sides
      reg [COUNT_BITS-1:0] memory[0:2**INDEX_BITS-1];
      wire is_counting = side == each && !clears_both_sides;
      wire [INDEX_BITS-1:0] address = is_counting ? counted : swept;
      assign values[each] = memory[address];
      always @(posedge clock) if (is_counting ? counts : clears) memory[address] <= is_counting ? values[each] + 1 : 0;
    end
  endgenerate
endmodule

`default_nettype wire
