// 00 | COBS(message | CRC-32) | 00, in both directions.
#include <pb_decode.h>
#include <pb_encode.h>
#include <string.h>

#include "internal.h"

#define CRC_BYTES 4
#define FULL_RUN_CODE 0xff
// The CRC-32 of any message that is followed by its own.
#define CRC_RESIDUE 0x2144df1cu

#define CRC_STEP(crc) (((crc) >> 1) ^ ((crc) % 2 ? 0xedb88320u : 0))
#define CRC_NIBBLE(value) CRC_STEP(CRC_STEP(CRC_STEP(CRC_STEP(value))))
#define CRC_FOUR(first) CRC_NIBBLE(first), CRC_NIBBLE(first + 1), CRC_NIBBLE(first + 2), CRC_NIBBLE(first + 3)

// Half a byte at a time, which takes a table of only 64 bytes.
uint32_t heddle_crc32(uint32_t crc, const uint8_t *bytes, size_t count) {
  static const uint32_t table[16] = {CRC_FOUR(0u), CRC_FOUR(4u), CRC_FOUR(8u), CRC_FOUR(12u)};
  crc = ~crc;
  for (size_t index = 0; index < count; index++) {
    crc ^= bytes[index];
    crc = (crc >> 4) ^ table[crc & 15];
    crc = (crc >> 4) ^ table[crc & 15];
  }
  return ~crc;
}

// In place. Returns the decoded length, or 0 if a run overshoots the end.
static uint32_t unstuff(uint8_t *bytes, uint32_t count) {
  uint32_t end = 0;
  for (uint32_t at = 0; at < count;) {
    uint32_t code = bytes[at];
    if (code > count - at) return 0;
    memmove(bytes + end, bytes + at + 1, code - 1);
    end += code - 1;
    at += code;
    if (code != FULL_RUN_CODE && at < count) bytes[end++] = 0;
  }
  return end;
}

heddle_arrival heddle_receive(heddle_receiver *receiver, uint8_t byte, heddle_HostMessage *message) {
  uint32_t count = receiver->count;
  if (byte != 0) {
    // A full buffer is longer than any message, so what does not fit need not be counted.
    if (count < sizeof receiver->bytes) receiver->bytes[receiver->count++] = byte;
    return HEDDLE_NOTHING_YET;
  }
  if (count == 0) return HEDDLE_NOTHING_YET;
  receiver->count = 0;
  uint32_t length = count < sizeof receiver->bytes ? unstuff(receiver->bytes, count) : 0;
  if (length <= CRC_BYTES || length > HEDDLE_MESSAGE_BYTES + CRC_BYTES) return HEDDLE_DISCARDED;
  if (heddle_crc32(0, receiver->bytes, length) != CRC_RESIDUE) return HEDDLE_DISCARDED;
  pb_istream_t stream = pb_istream_from_buffer(receiver->bytes, length - CRC_BYTES);
  return pb_decode(&stream, heddle_HostMessage_fields, message) ? HEDDLE_MESSAGE : HEDDLE_DISCARDED;
}

// nanopb writes through this straight into the sender, so a message needs no buffer of its own.
typedef struct {
  uint8_t *code, *end;
  uint32_t crc;
} stuffer;

static void stuff(stuffer *out, uint8_t byte) {
  if (byte != 0) *out->end++ = byte;
  if (byte != 0 && out->end - out->code < FULL_RUN_CODE) return;
  *out->code = (uint8_t)(out->end - out->code);
  out->code = out->end++;
}

static bool stuff_bytes(pb_ostream_t *stream, const pb_byte_t *bytes, size_t count) {
  stuffer *out = stream->state;
  out->crc = heddle_crc32(out->crc, bytes, count);
  for (size_t index = 0; index < count; index++) stuff(out, bytes[index]);
  return true;
}

// The longest message that is sure to fit.
uint32_t heddle_send_room(const heddle_sender *sender) {
  uint32_t spare = (uint32_t)sizeof sender->bytes - sender->count;
  uint32_t overhead = HEDDLE_FRAMED_BYTES(spare) - spare;
  return spare > overhead ? spare - overhead : 0;
}

// A message that does not fit is lost, as if on the line.
void heddle_send(heddle_sender *sender, const heddle_BoardMessage *message) {
  if (heddle_send_room(sender) == 0) return;
  uint8_t *start = sender->bytes + sender->count;
  stuffer out = {.code = start + 1, .end = start + 2};
  pb_ostream_t stream = {.callback = stuff_bytes, .state = &out, .max_size = heddle_send_room(sender)};
  if (!pb_encode(&stream, heddle_BoardMessage_fields, message)) return;
  for (int shift = 0; shift < 32; shift += 8) stuff(&out, (uint8_t)(out.crc >> shift));
  *out.code = (uint8_t)(out.end - out.code);
  *start = *out.end++ = 0;
  sender->count += (uint32_t)(out.end - start);
}

void heddle_flush(heddle_sender *sender, const heddle_port *port) {
  if (sender->count == 0) return;
  sender->sent += (uint32_t)port->write(port->context, sender->bytes + sender->sent, sender->count - sender->sent);
  if (sender->sent == sender->count) sender->sent = sender->count = 0;
}
