// An AXI4-Lite slave, one access of each kind at a time. Only whole, aligned words are written.
`default_nettype none

module heddle_axi #(
    parameter ADDRESS_BITS = 12
) (
    input wire clock,
    input wire reset,
    input wire [ADDRESS_BITS-1:0] awaddr,
    input wire awvalid,
    output reg awready,
    input wire [3:0] wstrb,
    input wire wvalid,
    output wire wready,
    output reg [1:0] bresp,
    output reg bvalid,
    input wire bready,
    input wire [ADDRESS_BITS-1:0] araddr,
    input wire arvalid,
    output wire arready,
    output reg [31:0] rdata,
    output wire [1:0] rresp,
    output reg rvalid,
    input wire rready,

    // The data is the bus's own, in the cycle of `writes`.
    output wire writes,
    output wire [ADDRESS_BITS-1:0] write_address,
    // `read_data` is taken in the second cycle for which `read_address` has stood, so it may come from a block RAM.
    output reg [ADDRESS_BITS-1:0] read_address,
    input wire [31:0] read_data
);
  localparam [1:0] OKAY = 2'b00, SLAVE_ERROR = 2'b10;

  wire is_whole = wstrb == 4'b1111 && awaddr[1:0] == 0;
  assign wready = awready;
  assign writes = awready && is_whole;
  assign write_address = awaddr;

  always @(posedge clock) begin
    awready <= !reset && awvalid && wvalid && !awready && !bvalid;
    bvalid <= !reset && (awready || (bvalid && !bready));
    if (awready) bresp <= is_whole ? OKAY : SLAVE_ERROR;
  end

  reg [1:0] reading;
  assign arready = reading == 0 && !rvalid;
  assign rresp = OKAY;

  always @(posedge clock) begin
    reading <= reset ? 2'b0 : {reading[0], arvalid && arready};
    rvalid <= !reset && (reading[1] || (rvalid && !rready));
    if (arvalid && arready) read_address <= araddr & ~{{ADDRESS_BITS - 2{1'b0}}, 2'b11};
    if (reading[1]) rdata <= read_data;
  end
endmodule

`default_nettype wire
