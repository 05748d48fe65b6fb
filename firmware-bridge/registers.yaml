# The mapped window's registers. The build turns this file into the TypeScript, C and Verilog constants.
# docs/window.md gives the rules. Each register is [words, who writes it, meaning]; offsets follow from the order.
# A register of two words is a 64-bit number, low word first. One of 0 words is an array that runs to the block's end.
# New registers go at the end of a block. A block's version changes only if old hosts cannot go on.

header:
  type: [1, board, Which block this is]
  version: [1, board, The version of its layout]
  next: [1, board, The byte offset of the next block in the window; 0 after the last]

commands:
  ping: 1
  commit: 2
  reboot: 3

blocks:
  board: # first, at offset 0
    type: HDDL
    version: 1
    registers:
      windowBytes: [1, board, The span of all blocks and banks]
      protocol: [1, board, Welcome.version]
      bootId: [1, board, Differs from boot to boot; 0 until the board is ready]
      canReboot: [1, board, 1 if the REBOOT command works]
      ports: [1, board, Welcome.ports]
      frameNanoseconds: [2, board, Welcome.frame_nanoseconds]
      frameSlots: [1, board, Welcome.frame_slots]
      lineCells: [1, board, Welcome.line_cells]
      queueCells: [1, board, Welcome.queue_cells]
      identity: [8, board, Text padded with zeros; its first byte is the lowest of the first word]
      firmware: [8, board, Text like the identity]

  command:
    type: HCMD
    version: 1
    registers:
      banks: [1, board, How many banks there are]
      bankBytes: [1, board, The size of each; they lie end to end on word boundaries]
      banksOffset: [1, board, The byte offset of bank 0 in the window]
      code: [1, host, The command]
      frame: [2, host, Commit.frame; the program is in bank frame mod banks]
      length: [1, host, Commit.length]
      crc: [1, host, Commit.crc]
      bootId: [1, host, The boot that the command is meant for]
      doorbell: [1, host, The board carries the command out when this differs from ANSWERED]
      result: [1, board, A Result of heddle.proto]
      answerFrame: [2, board, The board's frame when it answered]
      answerSlot: [1, board, And the slot within it]
      answered: [1, board, Set to DOORBELL last of all]

  report:
    type: HREP
    version: 1
    registers:
      sequence: [1, board, Odd while the board writes the report; rises by two with each]
      frame: [2, board, Status.frame]
      runsProgram: [1, board, 0 if the fallback runs in this frame]
      programCrc: [1, board, Status.program_crc]
      fallbackFrames: [2, board, Status.fallback_frames]
      cellsOffered: [2, board, Status.cells_offered]
      cellsDelivered: [2, board, Status.cells_delivered]
      cellsDropped: [2, board, Status.cells_dropped]
      cellsQueued: [2, board, Status.cells_queued]
      tableWords: [1, board, The words of TABLES in use]
      tables: [0, board, For each table its TableKind and its length and then its values]

  circuit: # only on a circuit fabric
    type: HCIR
    version: 1
    registers:
      reconfigSlots: [1, board, CircuitFabric.reconfig_slots]
      planes: [1, board, CircuitFabric.planes]
      switching: [1, board, CircuitFabric.switching]
      tableDepth: [1, board, CircuitFabric.table_depth]
      packetCells: [1, board, CircuitFabric.packet_cells]

  parts: # only on a board with parts that have no block of their own
    type: HPRT
    version: 1
    registers:
      bytes: [1, board, The length of WELCOME]
      welcome: [0, board, An encoded Welcome that holds those parts' fields]
