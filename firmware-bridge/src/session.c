// Answers one intact message from a host.
#include "internal.h"

static void adopt(heddle_board *board, const heddle_HostMessage *message) {
  uint64_t silence_nanoseconds = UINT64_C(1000000) * message->request.hello.silence_milliseconds;
  board->session = message->session;
  board->silence_frames = 1 + silence_nanoseconds / board->welcome.frame_nanoseconds;
  heddle_drop_uncommitted(board);
  heddle_abandon_report(board);
}

static void carry_out(heddle_board *board, const heddle_HostMessage *message, heddle_Reply *reply) {
  pb_size_t kind = message->which_request;
  if (kind == heddle_HostMessage_write_tag) heddle_write(board, &message->request.write, reply);
  else if (kind == heddle_HostMessage_commit_tag) heddle_commit(board, &message->request.commit, reply);
  else if (kind == heddle_HostMessage_reboot_tag && board->port.reboot) board->is_reboot_due = true;
  else if (kind != heddle_HostMessage_ping_tag) reply->result = heddle_Result_UNSUPPORTED;
}

void heddle_handle(heddle_board *board, const heddle_HostMessage *message) {
  bool is_hello = message->which_request == heddle_HostMessage_hello_tag;
  bool is_our_version = is_hello && message->request.hello.version == PROTOCOL_VERSION;
  bool is_current = board->session != 0 && message->session == board->session;
  uint32_t step = message->sequence - board->sequence;
  // A repeat made by the line, since the host never uses a number twice.
  if (is_current && (step == 0 || step > INT32_MAX)) return;
  if (!is_current && is_our_version) adopt(board, message);
  if (is_current || is_our_version) {
    board->sequence = message->sequence;
    board->heard_frame = board->frame.number;
  }

  heddle_BoardMessage answer = {.session = message->session, .which_body = heddle_BoardMessage_reply_tag};
  heddle_Reply *reply = &answer.body.reply;
  reply->sequence = message->sequence;
  reply->result = heddle_Result_OK;
  reply->frame = board->frame.number;
  reply->slot = (uint32_t)(board->now_slot - board->frame_start_slot);
  if (is_hello) {
    reply->has_welcome = true;
    reply->welcome = board->welcome;
    if (!is_our_version) reply->result = heddle_Result_WRONG_VERSION;
  } else if (is_current) {
    carry_out(board, message, reply);
  } else {
    reply->result = heddle_Result_NO_SESSION;
  }
  heddle_send(&board->sender, &answer);
}
