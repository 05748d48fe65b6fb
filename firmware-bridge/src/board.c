// Keeps the frames, and moves bytes between the port and the rest of the library.
#include <string.h>

#include "internal.h"

#define LONGEST_REPLY_BYTES 256
// Reading stops for this poll after so much, so that a flood cannot keep the port from its other work.
#define MOST_BYTES_A_POLL 4096

// An array of negative size is how C99 says that a setting is out of range.
#define REQUIRE(name, condition) typedef char name[(condition) ? 1 : -1]
REQUIRE(message_bytes_must_be_at_least_64, HEDDLE_MESSAGE_BYTES >= 64);
REQUIRE(message_bytes_must_fit_heddle_options, HEDDLE_MESSAGE_BYTES <= sizeof((heddle_Write *)0)->data.bytes);
REQUIRE(banks_must_be_at_least_2, HEDDLE_BANKS >= 2);
REQUIRE(bank_bytes_must_be_at_most_16_mib, HEDDLE_BANK_BYTES <= 1L << 24);

static const char *objection_to(const heddle_Welcome *board, const heddle_port *port) {
  const heddle_CircuitFabric *fabric = &board->circuit;
  if (!port->read || !port->write || !port->clock || !port->apply || !port->count) return "a callback is missing";
  if (board->ports < 1 || board->ports > HEDDLE_MAX_PORTS) return "ports must be from 1 to HEDDLE_MAX_PORTS";
  if (board->frame_nanoseconds < 100000) return "frame_nanoseconds must be at least 100000";
  if (board->frame_slots < 1 || board->frame_slots > INT32_MAX) return "frame_slots must be from 1 to 2^31 - 1";
  if (port->apply_ahead_slots >= board->frame_slots) return "apply_ahead_slots must be less than frame_slots";
  if (board->window_bytes < HEDDLE_FRAMED_BYTES(HEDDLE_MESSAGE_BYTES))
    return "window_bytes must hold one longest message";
  if (!board->has_circuit) return "the board must have a circuit fabric";
  if (fabric->planes < 1 || fabric->planes > 64) return "planes must be from 1 to 64";
  if (fabric->reconfig_slots >= board->frame_slots) return "reconfig_slots must be less than frame_slots";
  if (fabric->table_depth < 1 || fabric->table_depth > 65535) return "table_depth must be from 1 to 65535";
  if (fabric->packet_cells > INT32_MAX) return "packet_cells must be less than 2^31";
  if (!board->has_buffer) return NULL;
  if (board->buffer.block_cells < 1 || board->buffer.block_cells > 16384) return "block_cells must be from 1 to 16384";
  return fabric->planes > 1 || fabric->packet_cells > 0 ? "line cards need one plane and no packet switch" : NULL;
}

static void begin_frame(heddle_board *board, uint64_t number) {
  const heddle_bank *bank = heddle_committed(board, number);
  heddle_frame *frame = &board->frame;
  *frame = bank ? bank->contents : (heddle_frame){.board = &board->welcome, .is_fallback = true};
  frame->number = number;
  if (frame->has_refills && !heddle_refills_suit(board, frame)) {
    frame->has_refills = frame->whole_blocks = false;
    frame->lead_in_slots = 0;
  }
  board->port.apply(board->port.context, frame);
}

static void end_frame(heddle_board *board) {
  heddle_settle_credits(board, &board->frame);
  board->fallback_frames += board->frame.is_fallback;
  board->own_rule_frames += !board->frame.has_refills;
  board->frame_start_slot += board->welcome.frame_slots;
  if (board->frame.number - board->heard_frame >= board->silence_frames) {
    board->session = 0;
    heddle_abandon_report(board);
  }
}

// A part leaves only when nothing else is waiting, so a reply waits for one part at most.
static void transmit(heddle_board *board) {
  heddle_flush(&board->sender, &board->port);
  while (board->sender.count == 0 && heddle_is_reporting(board)) {
    heddle_continue_report(board);
    heddle_flush(&board->sender, &board->port);
  }
}

// The protocol's frames run ahead of the fabric's by apply_ahead_slots. A frame is reported as the fabric begins it.
static void keep_time(heddle_board *board) {
  board->now_slot = board->port.clock(board->port.context) + board->port.apply_ahead_slots;
  for (;;) {
    uint64_t elapsed = board->now_slot - board->frame_start_slot;
    if (board->is_report_due && elapsed >= board->port.apply_ahead_slots) {
      board->is_report_due = false;
      if (board->session != 0 && !heddle_is_reporting(board)) heddle_begin_report(board);
      transmit(board);
    }
    if (elapsed < board->welcome.frame_slots) return;
    end_frame(board);
    begin_frame(board, board->frame.number + 1);
    board->is_report_due = true;
  }
}

// A byte at a time, so that what cannot be answered yet stays with the port.
static void receive(heddle_board *board) {
  heddle_HostMessage message;
  uint8_t byte;
  for (uint32_t left = MOST_BYTES_A_POLL; left > 0 && !board->is_reboot_due; left--) {
    if (heddle_send_room(&board->sender) < LONGEST_REPLY_BYTES) return;
    if (!board->port.read(board->port.context, &byte)) return;
    heddle_arrival arrival = heddle_receive(&board->receiver, byte, &message);
    if (arrival == HEDDLE_DISCARDED) board->bad_messages++;
    if (arrival != HEDDLE_MESSAGE) continue;
    keep_time(board);
    heddle_handle(board, &message);
    transmit(board);
  }
}

const char *heddle_init(heddle_board *board, const heddle_Welcome *description, const heddle_port *port) {
  const char *objection = objection_to(description, port);
  if (objection) return objection;
  memset(board, 0, sizeof *board);
  board->port = *port;
  board->welcome = *description;
  board->welcome.version = PROTOCOL_VERSION;
  board->welcome.can_reboot = port->reboot != NULL;
  board->welcome.banks = HEDDLE_BANKS;
  board->welcome.bank_bytes = HEDDLE_BANK_BYTES;
  board->welcome.message_bytes = HEDDLE_MESSAGE_BYTES;
  heddle_abandon_report(board);
  begin_frame(board, 0);
  return NULL;
}

void heddle_poll(heddle_board *board) {
  keep_time(board);
  transmit(board);
  receive(board);
  if (board->is_reboot_due && board->sender.count == 0) board->port.reboot(board->port.context);
}

uint32_t heddle_idle_slots(const heddle_board *board) {
  uint32_t due = board->is_report_due ? board->port.apply_ahead_slots : board->welcome.frame_slots;
  return due - (uint32_t)(board->now_slot - board->frame_start_slot);
}

bool heddle_is_sending(const heddle_board *board) { return board->sender.count > 0; }
