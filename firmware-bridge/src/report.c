// Takes the counts of one instant, and sends them a part at a time so that replies can overtake.
#include <pb_encode.h>

#include "internal.h"

enum { QUEUE_CELLS, HEAD_CREDITS, CARD_COUNTERS, ALL_SENT };
#define MOST_CARD_COUNTERS (12 + 4 * 4)

typedef struct {
  heddle_TableKind kind;
  const uint32_t *values;
  uint32_t count;
} table;

static uint32_t list_card_counters(const heddle_report *report, uint32_t *values) {
  const heddle_counters *counters = &report->counters;
  const uint32_t totals[] = {
      report->own_rule_frames,       counters->misses,
      counters->head_overflows,      counters->dram_conflicts,
      counters->first_failure_frame, counters->first_failure_slot,
      counters->first_failure_queue, counters->peak_head_cells,
      counters->peak_tail_cells,     counters->limit_drops,
      counters->memory_drops,        counters->tail_drops,
  };
  uint32_t count = 0;
  for (; count < sizeof totals / sizeof *totals; count++) values[count] = totals[count];
  for (uint32_t row = 0; row < counters->dropping_count && count < MOST_CARD_COUNTERS; row++) {
    values[count++] = counters->dropping[row].queue;
    values[count++] = counters->dropping[row].limit_drops;
    values[count++] = counters->dropping[row].memory_drops;
    values[count++] = counters->dropping[row].tail_drops;
  }
  return count;
}

static table table_at(const heddle_board *board, uint32_t index, uint32_t scratch[MOST_CARD_COUNTERS]) {
  const heddle_report *report = &board->report;
  uint32_t ports = board->welcome.ports;
  if (index == QUEUE_CELLS) return (table){heddle_TableKind_QUEUE_CELLS, report->counters.queue_cells, ports * ports};
  if (index == HEAD_CREDITS)
    return (table){heddle_TableKind_HEAD_CREDITS, report->credit_words, heddle_credit_words(board)};
  return (table){heddle_TableKind_CARD_COUNTERS, scratch, list_card_counters(report, scratch)};
}

static uint32_t varint_bytes(uint32_t value) { return (bits_for(value | 1) + 6) / 7; }

// As much of the table, from where the report has got to, as fits one message. Moves the report on.
static table take_part(heddle_board *board, uint32_t scratch[MOST_CARD_COUNTERS]) {
  heddle_report *report = &board->report;
  table whole = table_at(board, report->table, scratch);
  table part = {whole.kind, whole.values + report->first, 0};
  for (uint32_t bytes = ENVELOPE_BYTES; report->first < whole.count; report->first++, part.count++)
    if ((bytes += varint_bytes(whole.values[report->first])) > HEDDLE_MESSAGE_BYTES) return part;
  report->first = 0;
  report->table = board->welcome.has_buffer ? report->table + 1 : ALL_SENT;
  return part;
}

static bool encode_values(pb_ostream_t *stream, const pb_field_t *field, void *const *argument) {
  const table *part = *argument;
  uint32_t bytes = 0;
  for (uint32_t index = 0; index < part->count; index++) bytes += varint_bytes(part->values[index]);
  bool is_written = pb_encode_tag(stream, PB_WT_STRING, field->tag) && pb_encode_varint(stream, bytes);
  for (uint32_t index = 0; is_written && index < part->count; index++)
    is_written = pb_encode_varint(stream, part->values[index]);
  return is_written;
}

bool heddle_is_reporting(const heddle_board *board) { return board->report.table != ALL_SENT; }

void heddle_abandon_report(heddle_board *board) { board->report.table = ALL_SENT; }

void heddle_begin_report(heddle_board *board) {
  heddle_report *report = &board->report;
  const heddle_counters *counters = &report->counters;
  const heddle_bank *bank = heddle_committed(board, board->frame.number);
  uint32_t scratch[MOST_CARD_COUNTERS];
  board->port.count(board->port.context, &report->counters);
  report->own_rule_frames = board->own_rule_frames;
  if (board->welcome.has_buffer) heddle_pack_credits(board, report->credit_words);
  report->status = (heddle_Status){
      .frame = board->frame.number,
      .has_program_crc = bank != NULL,
      .program_crc = bank ? bank->crc : 0,
      .fallback_frames = board->fallback_frames,
      .cells_offered = counters->cells_offered,
      .cells_delivered = counters->cells_delivered,
      .cells_dropped = counters->cells_dropped,
      .bad_messages = board->bad_messages,
  };
  // Summed afresh, so that a cell lost by the port breaks the balance and the host sees it.
  for (uint32_t queue = 0; queue < board->welcome.ports * board->welcome.ports; queue++)
    report->status.cells_queued += counters->queue_cells[queue];
  for (report->table = report->first = 0; heddle_is_reporting(board); report->status.parts++) take_part(board, scratch);
  report->table = QUEUE_CELLS;
  report->has_status = true;
}

void heddle_continue_report(heddle_board *board) {
  heddle_report *report = &board->report;
  heddle_BoardMessage message = {.session = board->session};
  uint32_t scratch[MOST_CARD_COUNTERS], first = report->first;
  table part;
  if (report->has_status) {
    report->has_status = false;
    message.which_body = heddle_BoardMessage_status_tag;
    message.body.status = report->status;
  } else {
    part = take_part(board, scratch);
    message.which_body = heddle_BoardMessage_table_part_tag;
    message.body.table_part = (heddle_TablePart){
        .frame = report->status.frame,
        .kind = part.kind,
        .first = first,
        .values = {.funcs.encode = encode_values, .arg = &part},
    };
  }
  heddle_send(&board->sender, &message);
}
