// Generated from firmware-bridge/registers.yaml by `npm run build`. Do not edit.
#ifndef HEDDLE_REGISTERS_H
#define HEDDLE_REGISTERS_H

#define HEDDLE_HEADER_TYPE 0x0u // Which block this is. Written by the board.
#define HEDDLE_HEADER_VERSION 0x4u // The version of its layout. Written by the board.
#define HEDDLE_HEADER_NEXT 0x8u // The byte offset of the next block in the window; 0 after the last. Written by the board.
#define HEDDLE_HEADER_SIZE 0xcu // The bytes before any array, or before what follows.

#define HEDDLE_CODE_PING 0x1u // A value of COMMAND_CODE.
#define HEDDLE_CODE_COMMIT 0x2u // A value of COMMAND_CODE.
#define HEDDLE_CODE_REBOOT 0x3u // A value of COMMAND_CODE.

#define HEDDLE_BOARD_BLOCK_TYPE 0x4c444448u // "HDDL"
#define HEDDLE_BOARD_BLOCK_VERSION 0x1u // The layout below.
#define HEDDLE_BOARD_WINDOW_BYTES 0xcu // The span of all blocks and banks. Written by the board.
#define HEDDLE_BOARD_PROTOCOL 0x10u // Welcome.version. Written by the board.
#define HEDDLE_BOARD_BOOT_ID 0x14u // Differs from boot to boot; 0 until the board is ready. Written by the board.
#define HEDDLE_BOARD_CAN_REBOOT 0x18u // 1 if the REBOOT command works. Written by the board.
#define HEDDLE_BOARD_PORTS 0x1cu // Welcome.ports. Written by the board.
#define HEDDLE_BOARD_FRAME_NANOSECONDS 0x20u // Welcome.frame_nanoseconds. Written by the board.
#define HEDDLE_BOARD_FRAME_SLOTS 0x28u // Welcome.frame_slots. Written by the board.
#define HEDDLE_BOARD_LINE_CELLS 0x2cu // Welcome.line_cells. Written by the board.
#define HEDDLE_BOARD_QUEUE_CELLS 0x30u // Welcome.queue_cells. Written by the board.
#define HEDDLE_BOARD_IDENTITY 0x34u // Text padded with zeros; its first byte is the lowest of the first word. Written by the board.
#define HEDDLE_BOARD_FIRMWARE 0x54u // Text like the identity. Written by the board.
#define HEDDLE_BOARD_SIZE 0x74u // The bytes before any array, or before what follows.

#define HEDDLE_COMMAND_BLOCK_TYPE 0x444d4348u // "HCMD"
#define HEDDLE_COMMAND_BLOCK_VERSION 0x1u // The layout below.
#define HEDDLE_COMMAND_BANKS 0xcu // How many banks there are. Written by the board.
#define HEDDLE_COMMAND_BANK_BYTES 0x10u // The size of each; they lie end to end on word boundaries. Written by the board.
#define HEDDLE_COMMAND_BANKS_OFFSET 0x14u // The byte offset of bank 0 in the window. Written by the board.
#define HEDDLE_COMMAND_CODE 0x18u // The command. Written by the host.
#define HEDDLE_COMMAND_FRAME 0x1cu // Commit.frame; the program is in bank frame mod banks. Written by the host.
#define HEDDLE_COMMAND_LENGTH 0x24u // Commit.length. Written by the host.
#define HEDDLE_COMMAND_CRC 0x28u // Commit.crc. Written by the host.
#define HEDDLE_COMMAND_BOOT_ID 0x2cu // The boot that the command is meant for. Written by the host.
#define HEDDLE_COMMAND_DOORBELL 0x30u // The board carries the command out when this differs from ANSWERED. Written by the host.
#define HEDDLE_COMMAND_RESULT 0x34u // A Result of heddle.proto. Written by the board.
#define HEDDLE_COMMAND_ANSWER_FRAME 0x38u // The board's frame when it answered. Written by the board.
#define HEDDLE_COMMAND_ANSWER_SLOT 0x40u // And the slot within it. Written by the board.
#define HEDDLE_COMMAND_ANSWERED 0x44u // Set to DOORBELL last of all. Written by the board.
#define HEDDLE_COMMAND_SIZE 0x48u // The bytes before any array, or before what follows.

#define HEDDLE_REPORT_BLOCK_TYPE 0x50455248u // "HREP"
#define HEDDLE_REPORT_BLOCK_VERSION 0x1u // The layout below.
#define HEDDLE_REPORT_SEQUENCE 0xcu // Odd while the board writes the report; rises by two with each. Written by the board.
#define HEDDLE_REPORT_FRAME 0x10u // Status.frame. Written by the board.
#define HEDDLE_REPORT_RUNS_PROGRAM 0x18u // 0 if the fallback runs in this frame. Written by the board.
#define HEDDLE_REPORT_PROGRAM_CRC 0x1cu // Status.program_crc. Written by the board.
#define HEDDLE_REPORT_FALLBACK_FRAMES 0x20u // Status.fallback_frames. Written by the board.
#define HEDDLE_REPORT_CELLS_OFFERED 0x28u // Status.cells_offered. Written by the board.
#define HEDDLE_REPORT_CELLS_DELIVERED 0x30u // Status.cells_delivered. Written by the board.
#define HEDDLE_REPORT_CELLS_DROPPED 0x38u // Status.cells_dropped. Written by the board.
#define HEDDLE_REPORT_CELLS_QUEUED 0x40u // Status.cells_queued. Written by the board.
#define HEDDLE_REPORT_TABLE_WORDS 0x48u // The words of TABLES in use. Written by the board.
#define HEDDLE_REPORT_TABLES 0x4cu // For each table its TableKind and its length and then its values. Written by the board.
#define HEDDLE_REPORT_SIZE 0x4cu // The bytes before any array, or before what follows.

#define HEDDLE_CIRCUIT_BLOCK_TYPE 0x52494348u // "HCIR"
#define HEDDLE_CIRCUIT_BLOCK_VERSION 0x1u // The layout below.
#define HEDDLE_CIRCUIT_RECONFIG_SLOTS 0xcu // CircuitFabric.reconfig_slots. Written by the board.
#define HEDDLE_CIRCUIT_PLANES 0x10u // CircuitFabric.planes. Written by the board.
#define HEDDLE_CIRCUIT_SWITCHING 0x14u // CircuitFabric.switching. Written by the board.
#define HEDDLE_CIRCUIT_TABLE_DEPTH 0x18u // CircuitFabric.table_depth. Written by the board.
#define HEDDLE_CIRCUIT_PACKET_CELLS 0x1cu // CircuitFabric.packet_cells. Written by the board.
#define HEDDLE_CIRCUIT_SIZE 0x20u // The bytes before any array, or before what follows.

#define HEDDLE_PARTS_BLOCK_TYPE 0x54525048u // "HPRT"
#define HEDDLE_PARTS_BLOCK_VERSION 0x1u // The layout below.
#define HEDDLE_PARTS_BYTES 0xcu // The length of WELCOME. Written by the board.
#define HEDDLE_PARTS_WELCOME 0x10u // An encoded Welcome that holds those parts' fields. Written by the board.
#define HEDDLE_PARTS_SIZE 0x10u // The bytes before any array, or before what follows.

#endif
