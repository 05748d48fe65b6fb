// Walks a program where it lies, packed, in its bank. The fallback is worked out step by step in the same form.
#include "internal.h"

enum { NO_READS, FULL_RUN, PART_RUN };

// Past the section's end it gives 0 and marks the cursor.
uint32_t heddle_read_bits(heddle_section section, uint32_t *bit, uint32_t width, heddle_cursor *cursor) {
  uint32_t first = *bit, value = 0;
  if (first + width > 8 * section.count) {
    cursor->is_malformed = true;
    return 0;
  }
  for (uint32_t done = 0; done < width; done += 8 - (first + done) % 8)
    value |= (uint32_t)(section.bytes[(first + done) / 8] >> (first + done) % 8) << done;
  *bit += width;
  return width == 32 ? value : value & ((UINT32_C(1) << width) - 1);
}

static uint32_t read_field(const heddle_frame *frame, heddle_cursor *cursor, uint32_t most) {
  return heddle_read_bits(frame->table, &cursor->table_bit, bits_for(most), cursor);
}

// ---- The fallback: the rotations, as many a frame as keep the fabric lit half the time ----

static uint32_t rotations(const heddle_Welcome *board) {
  const heddle_CircuitFabric *fabric = &board->circuit;
  uint32_t wanted = (board->ports + fabric->planes - 1) / fabric->planes;
  uint32_t affordable = fabric->reconfig_slots == 0 ? wanted : board->frame_slots / 2 / fabric->reconfig_slots;
  return affordable == 0 ? 1 : affordable < wanted ? affordable : wanted;
}

static uint32_t rotation_slots(const heddle_Welcome *board) {
  return board->frame_slots / rotations(board) - board->circuit.reconfig_slots;
}

static uint32_t rotated(const heddle_frame *frame, const heddle_cursor *cursor, uint32_t input) {
  const heddle_Welcome *board = frame->board;
  uint32_t turn = (uint32_t)(frame->number % board->ports) * board->circuit.planes + cursor->plane;
  return (input + turn * cursor->count + cursor->index) % board->ports;
}

// ---- Tables ----

static void begin_list(const heddle_frame *frame, heddle_cursor *cursor) {
  uint32_t depth = frame->board->circuit.table_depth;
  cursor->count = frame->is_fallback ? rotations(frame->board) : read_field(frame, cursor, depth);
  cursor->is_malformed |= !frame->is_fallback && cursor->count > depth;
  cursor->index = cursor->end_slot = 0;
  cursor->has_count = true;
}

bool heddle_next_configuration(const heddle_frame *frame, heddle_cursor *cursor, heddle_configuration *next) {
  const heddle_Welcome *board = frame->board;
  if (board->circuit.switching != heddle_Switching_SIMULTANEOUS) return false;
  for (; cursor->plane < board->circuit.planes; cursor->plane++, cursor->has_count = false) {
    if (!cursor->has_count) begin_list(frame, cursor);
    if (cursor->index == cursor->count) continue;
    next->plane = cursor->plane;
    next->slots = frame->is_fallback ? rotation_slots(board) : read_field(frame, cursor, board->frame_slots);
    for (uint32_t input = 0; input < board->ports; input++) {
      uint32_t output = frame->is_fallback ? rotated(frame, cursor, input) : read_field(frame, cursor, board->ports);
      next->outputs[input] = output == board->ports ? HEDDLE_IDLE : (uint16_t)output;
    }
    cursor->index++;
    return !cursor->is_malformed;
  }
  return false;
}

static uint32_t configuration_bits(const heddle_Welcome *board) {
  return bits_for(board->frame_slots) + board->ports * bits_for(board->ports);
}

// One input's share of the cursor's configuration. The cursor stays at the plane's first, for the next input.
static void read_shared_entry(const heddle_frame *frame, heddle_cursor *cursor, heddle_circuit *next) {
  const heddle_Welcome *board = frame->board;
  if (frame->is_fallback) {
    next->slots = rotation_slots(board);
    next->output = rotated(frame, cursor, cursor->input);
  } else {
    uint32_t bit = cursor->table_bit + cursor->index * configuration_bits(board);
    next->slots = heddle_read_bits(frame->table, &bit, bits_for(board->frame_slots), cursor);
    bit += cursor->input * bits_for(board->ports);
    next->output = heddle_read_bits(frame->table, &bit, bits_for(board->ports), cursor);
  }
  next->start = cursor->end_slot + board->circuit.reconfig_slots;
  cursor->end_slot = next->start + next->slots;
}

static void read_refill(const heddle_frame *frame, heddle_cursor *cursor, heddle_circuit *next) {
  uint32_t block_cells = frame->board->buffer.block_cells;
  next->reads = next->slots;
  next->fetches = 0;
  if (!frame->board->has_buffer) return;
  if (!frame->has_refills) {
    next->fetches = next->slots / block_cells;
    next->reads = next->fetches * block_cells;
    return;
  }
  if (cursor->refill_bit == 0) cursor->refill_bit = REFILL_HEADER_BITS;
  uint32_t run_slots = next->slots > frame->lead_in_slots ? next->slots - frame->lead_in_slots : 0;
  uint32_t form = heddle_read_bits(frame->refills, &cursor->refill_bit, 2, cursor);
  uint32_t extra_fetch = heddle_read_bits(frame->refills, &cursor->refill_bit, 1, cursor);
  if (form == PART_RUN)
    next->reads = heddle_read_bits(frame->refills, &cursor->refill_bit, bits_for(run_slots), cursor);
  else next->reads = form == FULL_RUN ? run_slots : 0;
  next->fetches = next->reads / block_cells + extra_fetch;
  cursor->is_malformed |= form > PART_RUN || next->reads > run_slots;
}

static void end_input(const heddle_frame *frame, heddle_cursor *cursor, bool is_shared) {
  cursor->index = cursor->end_slot = 0;
  cursor->has_count = is_shared;
  if (++cursor->input < frame->board->ports) return;
  if (is_shared) cursor->table_bit += cursor->count * configuration_bits(frame->board);
  cursor->input = 0;
  cursor->has_count = false;
  cursor->plane++;
}

bool heddle_next_circuit(const heddle_frame *frame, heddle_cursor *cursor, heddle_circuit *next) {
  const heddle_Welcome *board = frame->board;
  bool is_shared = frame->is_fallback || board->circuit.switching == heddle_Switching_SIMULTANEOUS;
  while (cursor->plane < board->circuit.planes && !cursor->is_malformed) {
    if (!cursor->has_count) begin_list(frame, cursor);
    if (cursor->index == cursor->count) {
      end_input(frame, cursor, is_shared);
      continue;
    }
    next->plane = cursor->plane;
    next->input = cursor->input;
    if (is_shared) {
      read_shared_entry(frame, cursor, next);
    } else {
      next->output = read_field(frame, cursor, board->ports - 1);
      next->start = read_field(frame, cursor, board->frame_slots);
      next->slots = read_field(frame, cursor, board->frame_slots);
    }
    cursor->index++;
    if (is_shared && next->output == board->ports) continue;
    read_refill(frame, cursor, next);
    return !cursor->is_malformed;
  }
  return false;
}

bool heddle_next_grant(const heddle_frame *frame, heddle_cursor *cursor, heddle_grant *next) {
  uint32_t ports = frame->board->ports, packet_cells = frame->board->circuit.packet_cells;
  if (!frame->is_fallback && !frame->grants.bytes) return false;
  while (cursor->index < ports * ports && !cursor->is_malformed) {
    next->input = cursor->index / ports;
    next->output = cursor->index++ % ports;
    if (frame->is_fallback) next->cells = packet_cells / ports;
    else if (!heddle_read_bits(frame->grants, &cursor->table_bit, 1, cursor)) continue;
    else next->cells = heddle_read_bits(frame->grants, &cursor->table_bit, bits_for(packet_cells), cursor);
    if (next->cells > 0) return true;
  }
  return false;
}

bool heddle_queue_limit(const heddle_frame *frame, uint32_t card, uint32_t *cells) {
  heddle_cursor cursor = {0};
  uint32_t width = bits_for(frame->board->buffer.memory_cells), bit = card * width;
  if (!frame->limits.bytes || card >= frame->board->ports) return false;
  *cells = heddle_read_bits(frame->limits, &bit, width, &cursor);
  return true;
}
