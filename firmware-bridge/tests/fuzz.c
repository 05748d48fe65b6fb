// libFuzzer's entry to the receive path. Chance would never get past a CRC or a session, so the input is a script:
// raw bytes, bytes framed with a right CRC, programs with right section headers and a right CRC, and steps of time.
#include <pb_encode.h>
#include <stdlib.h>

#include "../src/internal.h"
#include "shapes.h"

enum { RAW_BYTES, FRAMED_BYTES, PROGRAM, SECTIONS, TIME, OPERATIONS };

static heddle_board board;
static soft_fabric fabric;
static const uint8_t *unread;
static size_t unread_count, most_written;
static uint64_t now;
static uint32_t sequence;

static void require(bool condition) {
  if (!condition) abort();
}

static bool read_byte(void *context, uint8_t *byte) {
  (void)context;
  if (unread_count == 0) return false;
  unread_count--;
  *byte = *unread++;
  return true;
}

static size_t write_bytes(void *context, const uint8_t *bytes, size_t count) {
  (void)context, (void)bytes;
  return count < most_written ? count : most_written;
}

static uint64_t slots_since_boot(void *context) {
  (void)context;
  return now;
}

// Whatever reaches the fabric must be safe to drive it with.
static void apply(void *context, const heddle_frame *frame) {
  const heddle_Welcome *shape = frame->board;
  heddle_cursor cursor = {0};
  heddle_circuit each;
  while (heddle_next_circuit(frame, &cursor, &each)) {
    require(each.input < shape->ports && each.output < shape->ports && each.reads <= each.slots);
    require(each.start >= shape->circuit.reconfig_slots && (uint64_t)each.start + each.slots <= shape->frame_slots);
  }
  require(!cursor.is_malformed);
  soft_fabric_apply(context, frame);
}

static void send_raw(const uint8_t *bytes, size_t count) {
  for (unread = bytes, unread_count = count; unread_count > 0;) heddle_poll(&board);
}

static void send_framed(const uint8_t *message, size_t count) {
  uint8_t framed[HEDDLE_FRAMED_BYTES(512)] = {0};
  uint32_t crc = heddle_crc32(0, message, count);
  size_t code = 1, end = 2;
  for (size_t index = 0; index < count + 4; index++) {
    uint8_t byte = index < count ? message[index] : (uint8_t)(crc >> 8 * (index - count));
    if (byte != 0) framed[end++] = byte;
    if (byte == 0 || end - code == 255) framed[code] = (uint8_t)(end - code), code = end++;
  }
  framed[code] = (uint8_t)(end - code);
  send_raw(framed, end + 1);
}

static void send_request(heddle_HostMessage message) {
  uint8_t bytes[512];
  pb_ostream_t stream = pb_ostream_from_buffer(bytes, sizeof bytes);
  message.session = 1;
  message.sequence = ++sequence;
  require(pb_encode(&stream, heddle_HostMessage_fields, &message));
  send_framed(bytes, stream.bytes_written);
}

static void send_program(const uint8_t *bytes, size_t count) {
  uint64_t frame = board.frame.number + 1;
  heddle_HostMessage write = {.which_request = heddle_HostMessage_write_tag,
                              .request.write = {frame, 0, {(pb_size_t)count, {0}}}};
  memcpy(write.request.write.data.bytes, bytes, count);
  send_request(write);
  heddle_Commit commit = {frame, (uint32_t)count, heddle_crc32(0, bytes, count), 0};
  send_request((heddle_HostMessage){.which_request = heddle_HostMessage_commit_tag, .request.commit = commit});
}

// The table, and then any other sections. Each is given by a byte of kind and length, and its contents.
static void send_sections(const uint8_t *bytes, size_t count) {
  uint8_t program[HEDDLE_MESSAGE_BYTES - ENVELOPE_BYTES] = {0};
  size_t end = 0;
  for (size_t at = 0, length; at < count; at += length) {
    uint8_t table_kind = board.welcome.circuit.switching == heddle_Switching_SIMULTANEOUS ? 1 : 2;
    uint8_t kind = end == 0 ? table_kind : (uint8_t)(3 + bytes[at] / 32 % 3);
    length = bytes[at++] % 32;
    if (length > count - at || end + 4 + length > sizeof program) break;
    program[end] = kind;
    program[end + 1] = (uint8_t)length;
    memcpy(program + end + 4, bytes + at, length);
    end += 4 + length;
  }
  send_program(program, end);
}

int LLVMFuzzerTestOneInput(const uint8_t *script, size_t count) {
  static const char *const shapes[] = {"cards", "circuit", "planes", "per-port", "per-input", "hybrid"};
  const heddle_port port = {&fabric, read_byte, write_bytes, slots_since_boot, apply, soft_fabric_count, NULL, 3};
  heddle_Welcome description;
  if (count < 2) return 0;
  describe_shape(shapes[script[0] % 6], &description);
  // Small, so that chance finds valid programs.
  description.ports = 1 + script[0] / 6 % 5;
  description.frame_slots = description.line_cells = 200;
  description.circuit.reconfig_slots = script[0] / 30 % 3;
  description.circuit.table_depth = 6;
  description.window_bytes = 1024;
  most_written = 1u + script[1];
  now = sequence = 0;
  soft_fabric_init(&fabric, &description);
  require(heddle_init(&board, &description, &port) == NULL);
  send_request((heddle_HostMessage){.which_request = heddle_HostMessage_hello_tag, .request.hello = {1, 1000}});

  for (size_t at = 2, length; at + 2 <= count; at += length) {
    uint8_t operation = script[at++] % OPERATIONS, size = script[at++];
    length = operation == TIME ? 0 : size < count - at ? size : count - at;
    if (operation == RAW_BYTES) send_raw(script + at, length);
    if (operation == FRAMED_BYTES) send_framed(script + at, length);
    if (operation == PROGRAM) send_program(script + at, length);
    if (operation == SECTIONS) send_sections(script + at, length);
    if (operation == TIME) now += 2u * size;
    heddle_poll(&board);
  }
  now += 2 * description.frame_slots;
  heddle_poll(&board);
  return 0;
}
