// Each queue's credit: the cells that its line card has fetched and not yet read.
#include <string.h>

#include "internal.h"

#define CREDIT_WORD_BITS 28

static uint32_t queues_of(const heddle_board *board) { return board->welcome.ports * board->welcome.ports; }

// After a missed frame the caches are not as the host foresaw, and its fetches would be wrong.
bool heddle_refills_suit(const heddle_board *board, const heddle_frame *frame) {
  heddle_cursor cursor = {0};
  uint32_t hash = 0x811c9dc5u;
  for (uint32_t queue = 0; queue < queues_of(board); queue++) hash = (hash ^ board->credits[queue]) * 0x01000193u;
  return heddle_read_bits(frame->refills, &cursor.refill_bit, 32, &cursor) == hash;
}

// A queue that runs empty starts its blocks afresh, so its credit ends as planned however few cells it had.
void heddle_settle_credits(heddle_board *board, const heddle_frame *frame) {
  uint32_t block_cells = board->welcome.buffer.block_cells;
  heddle_cursor cursor = {0};
  heddle_circuit run;
  while (frame->has_refills && heddle_next_circuit(frame, &cursor, &run)) {
    uint16_t *credit = &board->credits[run.input * board->welcome.ports + run.output];
    uint32_t cached = *credit + run.fetches * block_cells;
    bool is_closed = (frame->whole_blocks && run.fetches > 0) || cached < run.reads;
    *credit = (uint16_t)(is_closed ? 0 : (cached - run.reads) % block_cells);
  }
}

static uint32_t credit_bits(const heddle_board *board) { return bits_for((board->welcome.buffer.block_cells - 1) | 1); }

uint32_t heddle_credit_words(const heddle_board *board) {
  uint32_t per_word = CREDIT_WORD_BITS / credit_bits(board);
  return (queues_of(board) + per_word - 1) / per_word;
}

void heddle_pack_credits(const heddle_board *board, uint32_t *words) {
  uint32_t width = credit_bits(board), per_word = CREDIT_WORD_BITS / width;
  memset(words, 0, heddle_credit_words(board) * sizeof *words);
  for (uint32_t queue = 0; queue < queues_of(board); queue++)
    words[queue / per_word] |= (uint32_t)board->credits[queue] << (queue % per_word * width);
}
