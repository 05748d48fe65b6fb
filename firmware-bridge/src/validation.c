// Decides whether the fabric can run a program. Nothing reaches `apply` that has not passed here.
#include "internal.h"

#define SECTION_HEADER_BYTES 4

static bool ends_at(heddle_section section, uint32_t bit, const heddle_cursor *cursor) {
  return !cursor->is_malformed && (bit + 7) / 8 == section.count;
}

// NULL for a section that this board does not take.
static heddle_section *place_of(heddle_frame *contents, uint8_t kind) {
  const heddle_Welcome *board = contents->board;
  bool is_simultaneous = board->circuit.switching == heddle_Switching_SIMULTANEOUS;
  switch (kind) {
  case heddle_SectionKind_CIRCUIT_CONFIGURATIONS: return is_simultaneous ? &contents->table : NULL;
  case heddle_SectionKind_CIRCUIT_LIST: return is_simultaneous ? NULL : &contents->table;
  case heddle_SectionKind_PACKET_GRANTS: return board->circuit.packet_cells > 0 ? &contents->grants : NULL;
  case heddle_SectionKind_REFILLS: return board->has_buffer ? &contents->refills : NULL;
  case heddle_SectionKind_QUEUE_LIMITS: return board->has_buffer ? &contents->limits : NULL;
  default: return NULL;
  }
}

static bool find_sections(const uint8_t *bytes, uint32_t length, heddle_frame *contents) {
  for (uint32_t at = 0; at < length;) {
    if (length - at < SECTION_HEADER_BYTES) return false;
    heddle_section *section = place_of(contents, bytes[at]);
    uint32_t count = bytes[at + 1] | (uint32_t)bytes[at + 2] << 8 | (uint32_t)bytes[at + 3] << 16;
    at += SECTION_HEADER_BYTES;
    if (!section || section->bytes || count > length - at) return false;
    *section = (heddle_section){bytes + at, count};
    at += count;
  }
  return contents->table.bytes != NULL;
}

static bool are_configurations_valid(const heddle_frame *contents) {
  const heddle_Welcome *board = contents->board;
  heddle_cursor cursor = {0};
  heddle_configuration each;
  uint64_t end_slot = 0;
  while (heddle_next_configuration(contents, &cursor, &each)) {
    bool is_used[HEDDLE_MAX_PORTS] = {false};
    end_slot = (cursor.index == 1 ? 0 : end_slot) + board->circuit.reconfig_slots + each.slots;
    if (end_slot > board->frame_slots) return false;
    for (uint32_t input = 0; input < board->ports; input++) {
      uint32_t output = each.outputs[input];
      if (output == HEDDLE_IDLE) continue;
      if (output >= board->ports || is_used[output]) return false;
      is_used[output] = true;
    }
  }
  return ends_at(contents->table, cursor.table_bit, &cursor);
}

// Where one input's list has got to.
typedef struct {
  uint32_t bit, left, free_slot;
} input_walk;

// The input whose next circuit starts first, or `ports` when all are through.
static uint32_t earliest_input(const heddle_frame *contents, const input_walk *inputs, heddle_cursor *cursor) {
  const heddle_Welcome *board = contents->board;
  uint32_t earliest = board->ports, earliest_start = UINT32_MAX;
  for (uint32_t input = 0; input < board->ports; input++) {
    if (inputs[input].left == 0) continue;
    uint32_t bit = inputs[input].bit + bits_for(board->ports - 1);
    uint32_t start = heddle_read_bits(contents->table, &bit, bits_for(board->frame_slots), cursor);
    if (start < earliest_start) earliest = input, earliest_start = start;
  }
  return earliest;
}

// Merges the inputs' lists in order of time, so that each output needs to remember only when it comes free.
static bool is_plane_valid(const heddle_frame *contents, heddle_cursor *cursor) {
  const heddle_Welcome *board = contents->board;
  const heddle_CircuitFabric *fabric = &board->circuit;
  uint32_t port_bits = bits_for(board->ports - 1), slot_bits = bits_for(board->frame_slots);
  uint32_t output_set_up = fabric->switching == heddle_Switching_PER_PORT ? fabric->reconfig_slots : 0;
  input_walk inputs[HEDDLE_MAX_PORTS];
  uint32_t output_free_slots[HEDDLE_MAX_PORTS] = {0};
  for (uint32_t input = 0; input < board->ports; input++) {
    uint32_t count = heddle_read_bits(contents->table, &cursor->table_bit, bits_for(fabric->table_depth), cursor);
    if (count > fabric->table_depth || cursor->is_malformed) return false;
    inputs[input] = (input_walk){.bit = cursor->table_bit, .left = count};
    cursor->table_bit += count * (port_bits + 2 * slot_bits);
  }
  for (uint32_t input; (input = earliest_input(contents, inputs, cursor)) < board->ports;) {
    input_walk *walk = &inputs[input];
    uint32_t output = heddle_read_bits(contents->table, &walk->bit, port_bits, cursor);
    uint32_t start = heddle_read_bits(contents->table, &walk->bit, slot_bits, cursor);
    uint32_t end = start + heddle_read_bits(contents->table, &walk->bit, slot_bits, cursor);
    if (cursor->is_malformed || output >= board->ports || end > board->frame_slots) return false;
    if (start < walk->free_slot + fabric->reconfig_slots || start < output_free_slots[output] + output_set_up)
      return false;
    walk->free_slot = output_free_slots[output] = end;
    walk->left--;
  }
  return true;
}

static bool are_lists_valid(const heddle_frame *contents) {
  heddle_cursor cursor = {0};
  for (uint32_t plane = 0; plane < contents->board->circuit.planes; plane++)
    if (!is_plane_valid(contents, &cursor)) return false;
  return ends_at(contents->table, cursor.table_bit, &cursor);
}

static bool are_grants_valid(const heddle_frame *contents) {
  uint32_t sent[HEDDLE_MAX_PORTS] = {0}, received[HEDDLE_MAX_PORTS] = {0};
  uint32_t most = contents->board->circuit.packet_cells;
  heddle_cursor cursor = {0};
  heddle_grant each;
  while (heddle_next_grant(contents, &cursor, &each))
    if ((sent[each.input] += each.cells) > most || (received[each.output] += each.cells) > most) return false;
  return ends_at(contents->grants, cursor.table_bit, &cursor);
}

static bool load_refills(heddle_frame *contents) {
  heddle_cursor cursor = {.refill_bit = 32};
  heddle_circuit each;
  contents->has_refills = true;
  contents->lead_in_slots = heddle_read_bits(contents->refills, &cursor.refill_bit, 15, &cursor);
  contents->whole_blocks = heddle_read_bits(contents->refills, &cursor.refill_bit, 1, &cursor);
  while (heddle_next_circuit(contents, &cursor, &each)) continue;
  return ends_at(contents->refills, cursor.refill_bit, &cursor);
}

bool heddle_load(const heddle_Welcome *board, const uint8_t *bytes, uint32_t length, heddle_frame *contents) {
  *contents = (heddle_frame){.board = board};
  if (!find_sections(bytes, length, contents)) return false;
  bool is_simultaneous = board->circuit.switching == heddle_Switching_SIMULTANEOUS;
  if (!(is_simultaneous ? are_configurations_valid(contents) : are_lists_valid(contents))) return false;
  if (contents->grants.bytes && !are_grants_valid(contents)) return false;
  if (contents->refills.bytes && !load_refills(contents)) return false;
  return !contents->limits.bytes ||
         contents->limits.count == (board->ports * bits_for(board->buffer.memory_cells) + 7) / 8;
}
