// Generated from firmware-bridge/registers.yaml by `npm run build`. Do not edit.

localparam [31:0] HEDDLE_HEADER_TYPE = 32'h0; // Which block this is. Written by the board.
localparam [31:0] HEDDLE_HEADER_VERSION = 32'h4; // The version of its layout. Written by the board.
localparam [31:0] HEDDLE_HEADER_NEXT = 32'h8; // The byte offset of the next block in the window; 0 after the last. Written by the board.
localparam [31:0] HEDDLE_HEADER_SIZE = 32'hc; // The bytes before any array, or before what follows.

localparam [31:0] HEDDLE_CODE_PING = 32'h1; // A value of COMMAND_CODE.
localparam [31:0] HEDDLE_CODE_COMMIT = 32'h2; // A value of COMMAND_CODE.
localparam [31:0] HEDDLE_CODE_REBOOT = 32'h3; // A value of COMMAND_CODE.

localparam [31:0] HEDDLE_BOARD_BLOCK_TYPE = 32'h4c444448; // "HDDL"
localparam [31:0] HEDDLE_BOARD_BLOCK_VERSION = 32'h1; // The layout below.
localparam [31:0] HEDDLE_BOARD_WINDOW_BYTES = 32'hc; // The span of all blocks and banks. Written by the board.
localparam [31:0] HEDDLE_BOARD_PROTOCOL = 32'h10; // Welcome.version. Written by the board.
localparam [31:0] HEDDLE_BOARD_BOOT_ID = 32'h14; // Differs from boot to boot; 0 until the board is ready. Written by the board.
localparam [31:0] HEDDLE_BOARD_CAN_REBOOT = 32'h18; // 1 if the REBOOT command works. Written by the board.
localparam [31:0] HEDDLE_BOARD_PORTS = 32'h1c; // Welcome.ports. Written by the board.
localparam [31:0] HEDDLE_BOARD_FRAME_NANOSECONDS = 32'h20; // Welcome.frame_nanoseconds. Written by the board.
localparam [31:0] HEDDLE_BOARD_FRAME_SLOTS = 32'h28; // Welcome.frame_slots. Written by the board.
localparam [31:0] HEDDLE_BOARD_LINE_CELLS = 32'h2c; // Welcome.line_cells. Written by the board.
localparam [31:0] HEDDLE_BOARD_QUEUE_CELLS = 32'h30; // Welcome.queue_cells. Written by the board.
localparam [31:0] HEDDLE_BOARD_IDENTITY = 32'h34; // Text padded with zeros; its first byte is the lowest of the first word. Written by the board.
localparam [31:0] HEDDLE_BOARD_FIRMWARE = 32'h54; // Text like the identity. Written by the board.
localparam [31:0] HEDDLE_BOARD_SIZE = 32'h74; // The bytes before any array, or before what follows.

localparam [31:0] HEDDLE_COMMAND_BLOCK_TYPE = 32'h444d4348; // "HCMD"
localparam [31:0] HEDDLE_COMMAND_BLOCK_VERSION = 32'h1; // The layout below.
localparam [31:0] HEDDLE_COMMAND_BANKS = 32'hc; // How many banks there are. Written by the board.
localparam [31:0] HEDDLE_COMMAND_BANK_BYTES = 32'h10; // The size of each; they lie end to end on word boundaries. Written by the board.
localparam [31:0] HEDDLE_COMMAND_BANKS_OFFSET = 32'h14; // The byte offset of bank 0 in the window. Written by the board.
localparam [31:0] HEDDLE_COMMAND_CODE = 32'h18; // The command. Written by the host.
localparam [31:0] HEDDLE_COMMAND_FRAME = 32'h1c; // Commit.frame; the program is in bank frame mod banks. Written by the host.
localparam [31:0] HEDDLE_COMMAND_LENGTH = 32'h24; // Commit.length. Written by the host.
localparam [31:0] HEDDLE_COMMAND_CRC = 32'h28; // Commit.crc. Written by the host.
localparam [31:0] HEDDLE_COMMAND_BOOT_ID = 32'h2c; // The boot that the command is meant for. Written by the host.
localparam [31:0] HEDDLE_COMMAND_DOORBELL = 32'h30; // The board carries the command out when this differs from ANSWERED. Written by the host.
localparam [31:0] HEDDLE_COMMAND_RESULT = 32'h34; // A Result of heddle.proto. Written by the board.
localparam [31:0] HEDDLE_COMMAND_ANSWER_FRAME = 32'h38; // The board's frame when it answered. Written by the board.
localparam [31:0] HEDDLE_COMMAND_ANSWER_SLOT = 32'h40; // And the slot within it. Written by the board.
localparam [31:0] HEDDLE_COMMAND_ANSWERED = 32'h44; // Set to DOORBELL last of all. Written by the board.
localparam [31:0] HEDDLE_COMMAND_SIZE = 32'h48; // The bytes before any array, or before what follows.

localparam [31:0] HEDDLE_REPORT_BLOCK_TYPE = 32'h50455248; // "HREP"
localparam [31:0] HEDDLE_REPORT_BLOCK_VERSION = 32'h1; // The layout below.
localparam [31:0] HEDDLE_REPORT_SEQUENCE = 32'hc; // Odd while the board writes the report; rises by two with each. Written by the board.
localparam [31:0] HEDDLE_REPORT_FRAME = 32'h10; // Status.frame. Written by the board.
localparam [31:0] HEDDLE_REPORT_RUNS_PROGRAM = 32'h18; // 0 if the fallback runs in this frame. Written by the board.
localparam [31:0] HEDDLE_REPORT_PROGRAM_CRC = 32'h1c; // Status.program_crc. Written by the board.
localparam [31:0] HEDDLE_REPORT_FALLBACK_FRAMES = 32'h20; // Status.fallback_frames. Written by the board.
localparam [31:0] HEDDLE_REPORT_CELLS_OFFERED = 32'h28; // Status.cells_offered. Written by the board.
localparam [31:0] HEDDLE_REPORT_CELLS_DELIVERED = 32'h30; // Status.cells_delivered. Written by the board.
localparam [31:0] HEDDLE_REPORT_CELLS_DROPPED = 32'h38; // Status.cells_dropped. Written by the board.
localparam [31:0] HEDDLE_REPORT_CELLS_QUEUED = 32'h40; // Status.cells_queued. Written by the board.
localparam [31:0] HEDDLE_REPORT_TABLE_WORDS = 32'h48; // The words of TABLES in use. Written by the board.
localparam [31:0] HEDDLE_REPORT_TABLES = 32'h4c; // For each table its TableKind and its length and then its values. Written by the board.
localparam [31:0] HEDDLE_REPORT_SIZE = 32'h4c; // The bytes before any array, or before what follows.

localparam [31:0] HEDDLE_CIRCUIT_BLOCK_TYPE = 32'h52494348; // "HCIR"
localparam [31:0] HEDDLE_CIRCUIT_BLOCK_VERSION = 32'h1; // The layout below.
localparam [31:0] HEDDLE_CIRCUIT_RECONFIG_SLOTS = 32'hc; // CircuitFabric.reconfig_slots. Written by the board.
localparam [31:0] HEDDLE_CIRCUIT_PLANES = 32'h10; // CircuitFabric.planes. Written by the board.
localparam [31:0] HEDDLE_CIRCUIT_SWITCHING = 32'h14; // CircuitFabric.switching. Written by the board.
localparam [31:0] HEDDLE_CIRCUIT_TABLE_DEPTH = 32'h18; // CircuitFabric.table_depth. Written by the board.
localparam [31:0] HEDDLE_CIRCUIT_PACKET_CELLS = 32'h1c; // CircuitFabric.packet_cells. Written by the board.
localparam [31:0] HEDDLE_CIRCUIT_SIZE = 32'h20; // The bytes before any array, or before what follows.

localparam [31:0] HEDDLE_PARTS_BLOCK_TYPE = 32'h54525048; // "HPRT"
localparam [31:0] HEDDLE_PARTS_BLOCK_VERSION = 32'h1; // The layout below.
localparam [31:0] HEDDLE_PARTS_BYTES = 32'hc; // The length of WELCOME. Written by the board.
localparam [31:0] HEDDLE_PARTS_WELCOME = 32'h10; // An encoded Welcome that holds those parts' fields. Written by the board.
localparam [31:0] HEDDLE_PARTS_SIZE = 32'h10; // The bytes before any array, or before what follows.
