// An iSLIP arbiter that makes one matching in each clock cycle. Ports count from 0, and bit input * PORTS + output
// stands for a pair. Heddle's model `islip` gives the same grants, so `heddle verify` can check a trace of this core.
`default_nettype none

module heddle_islip #(
    parameter integer PORTS  = 8,  // at least 2
    parameter integer ROUNDS = 3
) (
    input  wire                          clock,
    input  wire                          reset,     // synchronous; puts every pointer at port 0
    input  wire                          enable,    // the pointers move at the edge that ends such a cycle
    input  wire [       PORTS*PORTS-1:0] requests,  // the queues that hold a cell
    output reg  [ROUNDS*PORTS*PORTS-1:0] grants,    // each round's, for tracing
    output reg  [       PORTS*PORTS-1:0] matching
);
  localparam integer PAIRS = PORTS * PORTS;

  // A pointer is kept as the mask of the ports from it on, which needs no adder and no decoder.
  reg [PAIRS-1:0] grant_masks, accept_masks, next_grant_masks, next_accept_masks;

  // One-hot: the first candidate at or cyclically after the pointer.
  function automatic [PORTS-1:0] pick(input [PORTS-1:0] candidates, input [PORTS-1:0] mask);
    reg [PORTS-1:0] eligible;
    begin
      eligible = |(candidates & mask) ? candidates & mask : candidates;
      pick = eligible & -eligible;
    end
  endfunction

  // The mask of the ports beyond a one-hot choice. Beyond the last it is empty, which `pick` treats as port 0.
  function automatic [PORTS-1:0] beyond(input [PORTS-1:0] chosen);
    beyond = -chosen & ~chosen;
  endfunction

  integer round, in, out;
  reg [PORTS-1:0] free_inputs, free_outputs, asking, granted, accepted;

  always @* begin
    grants = 0;
    matching = 0;
    free_inputs = {PORTS{1'b1}};
    free_outputs = {PORTS{1'b1}};
    next_grant_masks = grant_masks;
    next_accept_masks = accept_masks;
    for (round = 0; round < ROUNDS; round = round + 1) begin
      for (out = 0; out < PORTS; out = out + 1) begin
        for (in = 0; in < PORTS; in = in + 1) asking[in] = requests[in*PORTS+out] & free_inputs[in] & free_outputs[out];
        granted = pick(asking, grant_masks[out*PORTS+:PORTS]);
        for (in = 0; in < PORTS; in = in + 1) grants[round*PAIRS+in*PORTS+out] = granted[in];
      end
      for (in = 0; in < PORTS; in = in + 1) begin
        accepted = pick(grants[round*PAIRS+in*PORTS+:PORTS], accept_masks[in*PORTS+:PORTS]);
        matching[in*PORTS+:PORTS] = matching[in*PORTS+:PORTS] | accepted;
        free_inputs[in] = free_inputs[in] & ~|accepted;
        free_outputs = free_outputs & ~accepted;
        // Pointers move only for a grant that is accepted in the first round.
        if (round == 0 && |accepted) next_accept_masks[in*PORTS+:PORTS] = beyond(accepted);
        for (out = 0; out < PORTS; out = out + 1)
          if (round == 0 && accepted[out]) next_grant_masks[out*PORTS+:PORTS] = {PORTS{1'b1}} << (in + 1);
      end
    end
  end

  always @(posedge clock) begin
    if (reset) begin
      grant_masks  <= 0;
      accept_masks <= 0;
    end else if (enable) begin
      grant_masks  <= next_grant_masks;
      accept_masks <= next_accept_masks;
    end
  end
endmodule

`default_nettype wire
