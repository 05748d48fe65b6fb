// Program memory. A program runs only if it was whole, intact, valid and in time.
#include <string.h>

#include "internal.h"

const heddle_bank *heddle_committed(const heddle_board *board, uint64_t frame) {
  const heddle_bank *bank = &board->banks[frame % HEDDLE_BANKS];
  return bank->frame == frame && bank->is_committed ? bank : NULL;
}

// A new host cannot know what the last one half wrote. What it committed still runs.
void heddle_drop_uncommitted(heddle_board *board) {
  for (heddle_bank *bank = board->banks; bank < board->banks + HEDDLE_BANKS; bank++)
    if (!bank->is_committed) bank->received = 0;
}

static heddle_bank *refuse(heddle_Reply *reply, heddle_Result result) {
  reply->result = result;
  return NULL;
}

// The frames that may be written, with the current one, number no more than the banks, so each has its own.
static heddle_bank *open_bank(heddle_board *board, uint64_t frame, uint64_t end_byte, heddle_Reply *reply) {
  if (frame <= board->frame.number) return refuse(reply, heddle_Result_LATE);
  if (frame >= board->frame.number + HEDDLE_BANKS) return refuse(reply, heddle_Result_EARLY);
  heddle_bank *bank = &board->banks[frame % HEDDLE_BANKS];
  if (bank->frame != frame) {
    bank->frame = frame;
    bank->received = 0;
    bank->is_committed = false;
  }
  if (bank->is_committed) return refuse(reply, heddle_Result_TAKEN);
  reply->received = bank->received;
  return end_byte > HEDDLE_BANK_BYTES ? refuse(reply, heddle_Result_TOO_LARGE) : bank;
}

void heddle_write(heddle_board *board, const heddle_Write *write, heddle_Reply *reply) {
  uint64_t end = (uint64_t)write->offset + write->data.size;
  heddle_bank *bank = open_bank(board, write->frame, end, reply);
  if (!bank) return;
  if (write->offset > bank->received) {
    reply->result = heddle_Result_INCOMPLETE;
    return;
  }
  memcpy(bank->bytes + write->offset, write->data.bytes, write->data.size);
  if (end > bank->received) reply->received = bank->received = (uint32_t)end;
}

static heddle_Result judge(const heddle_board *board, heddle_bank *bank, const heddle_Commit *commit) {
  if (bank->received < commit->length) return heddle_Result_INCOMPLETE;
  bank->received = 0;
  if (heddle_crc32(0, bank->bytes, commit->length) != commit->crc) return heddle_Result_BAD_CRC;
  if (!heddle_load(&board->welcome, bank->bytes, commit->length, &bank->contents)) return heddle_Result_INVALID;
  bank->crc = commit->crc;
  bank->is_committed = true;
  return heddle_Result_OK;
}

void heddle_commit(heddle_board *board, const heddle_Commit *commit, heddle_Reply *reply) {
  if (commit->boot_id != board->welcome.boot_id) {
    reply->result = heddle_Result_NO_SESSION;
    return;
  }
  const heddle_bank *committed = heddle_committed(board, commit->frame);
  // A repeat, after a lost reply.
  if (committed && committed->crc == commit->crc && commit->frame >= board->frame.number) {
    reply->received = commit->length;
    return;
  }
  heddle_bank *bank = open_bank(board, commit->frame, commit->length, reply);
  if (!bank) return;
  reply->result = judge(board, bank, commit);
  reply->received = bank->is_committed ? commit->length : bank->received;
}
