// The board's end of Heddle's protocol: framing, sessions, reports, banks, commits and the fallback.
// C99, with no heap and no operating system. docs/porting.md shows how to use it.
#ifndef HEDDLE_H
#define HEDDLE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "heddle.pb.h"

// These set the size of a heddle_board. Give the same values, with -D, to every file that includes this one.
#ifndef HEDDLE_MAX_PORTS
#define HEDDLE_MAX_PORTS 16
#endif
#ifndef HEDDLE_BANKS
#define HEDDLE_BANKS 2
#endif
#ifndef HEDDLE_BANK_BYTES
#define HEDDLE_BANK_BYTES 4096
#endif
#ifndef HEDDLE_MESSAGE_BYTES
#define HEDDLE_MESSAGE_BYTES 256
#endif

#define HEDDLE_MAX_QUEUES (HEDDLE_MAX_PORTS * HEDDLE_MAX_PORTS)
// The most that a message takes on the wire.
#define HEDDLE_FRAMED_BYTES(bytes) ((bytes) + 4 + ((bytes) + 4) / 254 + 3)
#define HEDDLE_IDLE UINT16_MAX

typedef struct heddle_frame heddle_frame;

// ---- What a port supplies ----

// Every count runs from boot. Those of 32 bits may wrap.
typedef struct {
  uint64_t cells_offered, cells_delivered, cells_dropped;
  // Row by row, `ports` to a row: the cells that each input holds for each output.
  uint32_t queue_cells[HEDDLE_MAX_QUEUES];

  // The rest is only for a board with line cards.
  uint32_t misses, head_overflows, dram_conflicts;
  uint32_t first_failure_frame, first_failure_slot, first_failure_queue;
  uint32_t peak_head_cells, peak_tail_cells;
  uint32_t limit_drops, memory_drops, tail_drops;
  // Up to four of the queues that have dropped cells. Name others next time.
  uint32_t dropping_count;
  struct {
    uint32_t queue, limit_drops, memory_drops, tail_drops;
  } dropping[4];
} heddle_counters;

// Each is called only from heddle_init or heddle_poll, and must not wait.
typedef struct {
  void *context;
  // False if no byte has come.
  bool (*read)(void *context, uint8_t *byte);
  // Returns the bytes that it took, which may be 0.
  size_t (*write)(void *context, const uint8_t *bytes, size_t count);
  // The slots since frame 0 began, by the clock that times the fabric.
  uint64_t (*clock)(void *context);
  // Copy what the fabric must do in this frame, with the heddle_next_ functions. `frame` is not valid afterwards.
  void (*apply)(void *context, const heddle_frame *frame);
  // The counts of one instant, at the start of the frame that was applied last.
  void (*count)(void *context, heddle_counters *counters);
  // Optional. Called once the answer to a Reboot has been written.
  void (*reboot)(void *context);
  // `apply` comes this many slots before its frame, to give the port time to load the fabric.
  uint32_t apply_ahead_slots;
} heddle_port;

// ---- What a frame holds: a checked program, or the fallback ----

typedef struct {
  const uint8_t *bytes;
  uint32_t count;
} heddle_section;

struct heddle_frame {
  uint64_t number;
  bool is_fallback;
  // For line cards. If false, they keep to their own rule: a fetch ahead of each block that they read.
  bool has_refills;
  // A block that is not read to its end is closed.
  bool whole_blocks;
  // Each circuit is lit for this long before its first read.
  uint32_t lead_in_slots;

  const heddle_Welcome *board;
  heddle_section table, grants, refills, limits;
};

// Dark for the board's reconfig_slots, and then lit for `slots`.
typedef struct {
  uint32_t plane, slots;
  uint16_t outputs[HEDDLE_MAX_PORTS]; // For each input, or HEDDLE_IDLE.
} heddle_configuration;

typedef struct {
  uint32_t plane, input, output;
  uint32_t start, slots; // Lit from `start`; the set-up comes just before.
  // The most cells to send. On a line card, fetch j begins at start + lead_in_slots + j * block_cells.
  uint32_t reads, fetches;
} heddle_circuit;

typedef struct {
  uint32_t input, output, cells;
} heddle_grant;

// Start each walk with `heddle_cursor cursor = {0};`.
typedef struct {
  uint32_t plane, input, index, count, end_slot;
  uint32_t table_bit, refill_bit;
  bool has_count, is_malformed;
} heddle_cursor;

// For SIMULTANEOUS switching: plane by plane, and in order of time.
bool heddle_next_configuration(const heddle_frame *frame, heddle_cursor *cursor, heddle_configuration *next);
// For any switching: plane by plane, input by input, and in order of time.
bool heddle_next_circuit(const heddle_frame *frame, heddle_cursor *cursor, heddle_circuit *next);
// What the packet switch may take from each queue.
bool heddle_next_grant(const heddle_frame *frame, heddle_cursor *cursor, heddle_grant *next);
// False if this frame leaves the card's limit for its queues as it was.
bool heddle_queue_limit(const heddle_frame *frame, uint32_t card, uint32_t *cells);

// ---- The board. Its members are private; they are here so that a port can allocate it ----

typedef struct {
  uint64_t frame;
  uint32_t received, crc;
  bool is_committed;
  heddle_frame contents;
  uint8_t bytes[HEDDLE_BANK_BYTES];
} heddle_bank;

typedef struct {
  uint8_t bytes[HEDDLE_FRAMED_BYTES(HEDDLE_MESSAGE_BYTES)];
  uint32_t count;
} heddle_receiver;

typedef struct {
  // Room for a part of a report that has begun to leave, and for the replies behind it.
  uint8_t bytes[HEDDLE_FRAMED_BYTES(HEDDLE_MESSAGE_BYTES) + 512];
  uint32_t sent, count;
} heddle_sender;

typedef struct {
  bool has_status;
  heddle_Status status;
  heddle_counters counters;
  uint32_t own_rule_frames;
  uint32_t credit_words[HEDDLE_MAX_QUEUES / 2 + 1];
  uint32_t table, first; // What leaves next.
} heddle_report;

typedef struct {
  heddle_port port;
  heddle_Welcome welcome;
  heddle_receiver receiver;
  heddle_sender sender;
  heddle_report report;
  heddle_bank banks[HEDDLE_BANKS];

  heddle_frame frame;
  uint64_t frame_start_slot, now_slot, fallback_frames;
  bool is_report_due, is_reboot_due;
  uint32_t bad_messages, own_rule_frames;
  uint16_t credits[HEDDLE_MAX_QUEUES];

  uint32_t session, sequence;
  uint64_t silence_frames, heard_frame;
} heddle_board;

// `description` gives the boot id, the names, the link and the geometry; the library fills in the rest.
// `window_bytes` is what the port can hold between two polls. Returns NULL, or what is wrong with the description.
const char *heddle_init(heddle_board *board, const heddle_Welcome *description, const heddle_port *port);

// Does all that is due, and never waits. Call it when bytes come or can leave, and at every frame's deadlines.
void heddle_poll(heddle_board *board);

// The slots until heddle_poll is next due, even if no byte moves.
uint32_t heddle_idle_slots(const heddle_board *board);

// Whether bytes are waiting for `write` to take them.
bool heddle_is_sending(const heddle_board *board);

#endif
