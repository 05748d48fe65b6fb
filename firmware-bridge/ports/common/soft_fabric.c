#include "soft_fabric.h"

#include <string.h>

static uint32_t least(uint32_t a, uint32_t b) { return a < b ? a : b; }

heddle_Welcome soft_fabric_description(bool has_cards) {
  return (heddle_Welcome){
      .ports = 16,
      .frame_nanoseconds = 20000000,
      .frame_slots = 20000,
      .line_cells = 10000,
      .queue_cells = 200000,
      .has_circuit = true,
      .circuit = {.reconfig_slots = 40, .planes = 1, .table_depth = 32},
      .has_buffer = has_cards,
      .buffer = {.block_cells = 8, .access_slots = 8, .head_cells = 120, .tail_cells = 113, .memory_cells = 400000},
  };
}

void soft_fabric_init(soft_fabric *fabric, const heddle_Welcome *board) {
  memset(fabric, 0, sizeof *fabric);
  fabric->board = board;
  fabric->random = 1;
  for (uint32_t card = 0; card < HEDDLE_MAX_PORTS; card++) fabric->limits[card] = UINT32_MAX;
}

static void deliver(soft_fabric *fabric) {
  heddle_counters *counters = &fabric->counters;
  for (uint32_t queue = 0; queue < fabric->board->ports * fabric->board->ports; queue++) {
    uint32_t cells = least(fabric->allowed[queue], counters->queue_cells[queue]);
    counters->queue_cells[queue] -= cells;
    counters->cells_delivered += cells;
    fabric->allowed[queue] = 0;
  }
}

static void offer(soft_fabric *fabric, uint32_t input, uint32_t output, uint32_t cells) {
  const heddle_Welcome *board = fabric->board;
  heddle_counters *counters = &fabric->counters;
  uint32_t *row = counters->queue_cells + input * board->ports;
  uint32_t limit = least(board->queue_cells, fabric->limits[input]);
  uint32_t under_limit = least(cells, limit - least(limit, row[output]));
  uint32_t room = board->has_buffer ? board->buffer.memory_cells : UINT32_MAX;
  for (uint32_t each = 0; each < board->ports; each++) room -= least(room, row[each]);
  uint32_t accepted = least(under_limit, room);
  row[output] += accepted;
  counters->cells_offered += cells;
  counters->cells_dropped += cells - accepted;
  counters->limit_drops += cells - under_limit;
  counters->memory_drops += under_limit - accepted;
}

// Each input sends two flows of up to a quarter of its line. Their outputs move on every 32 frames.
static void generate(soft_fabric *fabric, uint64_t frame) {
  uint32_t ports = fabric->board->ports, era = (uint32_t)(frame / 32 % ports);
  for (uint32_t input = 0; input < ports; input++) {
    for (uint32_t flow = 1; flow <= 2; flow++) {
      fabric->random = fabric->random * 1664525u + 1013904223u;
      offer(fabric, input, (input + flow * (era + 1)) % ports,
            (fabric->random >> 8) % (fabric->board->line_cells / 4 + 1));
    }
  }
}

// Follows a queue's share of the head cache through one run. Returns the cells that it can send.
static uint32_t refill(soft_fabric *fabric, const heddle_frame *frame, const heddle_circuit *run) {
  const heddle_Welcome *board = fabric->board;
  heddle_counters *counters = &fabric->counters;
  uint32_t queue = run->input * board->ports + run->output;
  uint32_t cached = fabric->head_cells[queue] + run->fetches * board->buffer.block_cells;
  uint32_t peak = run->fetches > 0 ? board->buffer.block_cells : 0;
  for (uint32_t each = 0; each < board->ports; each++) peak += fabric->head_cells[run->input * board->ports + each];
  if (peak > counters->peak_head_cells) counters->peak_head_cells = peak;
  bool is_miss = cached<run->reads, is_overflow = peak> board->buffer.head_cells;
  if ((is_miss || is_overflow) && counters->misses + counters->head_overflows == 0) {
    counters->first_failure_frame = (uint32_t)frame->number;
    counters->first_failure_slot = run->start;
    counters->first_failure_queue = queue;
  }
  counters->misses += is_miss;
  counters->head_overflows += is_overflow;
  bool is_closed = is_miss || (frame->whole_blocks && run->fetches > 0);
  fabric->head_cells[queue] = (uint16_t)(is_closed ? 0 : (cached - run->reads) % board->buffer.block_cells);
  return least(cached, run->reads);
}

// Cells move in bulk as a frame ends: first those that it carried, then those that arrived in it.
void soft_fabric_apply(void *context, const heddle_frame *frame) {
  soft_fabric *fabric = context;
  uint32_t ports = fabric->board->ports;
  deliver(fabric);
  if (fabric->has_traffic) generate(fabric, frame->number);
  // Like a tester that waits for link-up, the source starts with the first program.
  fabric->has_traffic |= !frame->is_fallback;

  heddle_circuit circuit;
  for (heddle_cursor cursor = {0}; heddle_next_circuit(frame, &cursor, &circuit);) {
    uint32_t cells = fabric->board->has_buffer ? refill(fabric, frame, &circuit) : circuit.slots;
    fabric->allowed[circuit.input * ports + circuit.output] += cells;
  }
  heddle_grant grant;
  for (heddle_cursor cursor = {0}; heddle_next_grant(frame, &cursor, &grant);)
    fabric->allowed[grant.input * ports + grant.output] += grant.cells;
  for (uint32_t card = 0; card < ports; card++) heddle_queue_limit(frame, card, &fabric->limits[card]);
}

void soft_fabric_count(void *context, heddle_counters *counters) { *counters = ((soft_fabric *)context)->counters; }
