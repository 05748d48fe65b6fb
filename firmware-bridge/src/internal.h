// What the library's files share.
#ifndef HEDDLE_INTERNAL_H
#define HEDDLE_INTERNAL_H

#include "heddle.h"

#define PROTOCOL_VERSION 1
// A TablePart is at most this much longer than its values.
#define ENVELOPE_BYTES 36
#define REFILL_HEADER_BITS 48

static inline uint32_t bits_for(uint32_t most) {
  uint32_t bits = 0;
  for (; most > 0; most >>= 1) bits++;
  return bits;
}

// framing.c
typedef enum { HEDDLE_NOTHING_YET, HEDDLE_DISCARDED, HEDDLE_MESSAGE } heddle_arrival;
uint32_t heddle_crc32(uint32_t crc, const uint8_t *bytes, size_t count);
heddle_arrival heddle_receive(heddle_receiver *receiver, uint8_t byte, heddle_HostMessage *message);
uint32_t heddle_send_room(const heddle_sender *sender);
void heddle_send(heddle_sender *sender, const heddle_BoardMessage *message);
void heddle_flush(heddle_sender *sender, const heddle_port *port);

// program.c
uint32_t heddle_read_bits(heddle_section section, uint32_t *bit, uint32_t width, heddle_cursor *cursor);

// validation.c
bool heddle_load(const heddle_Welcome *board, const uint8_t *bytes, uint32_t length, heddle_frame *contents);

// banks.c
const heddle_bank *heddle_committed(const heddle_board *board, uint64_t frame);
void heddle_drop_uncommitted(heddle_board *board);
void heddle_write(heddle_board *board, const heddle_Write *write, heddle_Reply *reply);
void heddle_commit(heddle_board *board, const heddle_Commit *commit, heddle_Reply *reply);

// credits.c
bool heddle_refills_suit(const heddle_board *board, const heddle_frame *frame);
void heddle_settle_credits(heddle_board *board, const heddle_frame *frame);
uint32_t heddle_credit_words(const heddle_board *board);
void heddle_pack_credits(const heddle_board *board, uint32_t *words);

// report.c
bool heddle_is_reporting(const heddle_board *board);
void heddle_begin_report(heddle_board *board);
void heddle_continue_report(heddle_board *board);
void heddle_abandon_report(heddle_board *board);

// session.c
void heddle_handle(heddle_board *board, const heddle_HostMessage *message);

#endif
