// A board as a Linux program. It prints the link of its pseudo-terminal, and runs until it is killed.
#define _GNU_SOURCE
#include <fcntl.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/random.h>
#include <termios.h>
#include <time.h>
#include <unistd.h>

#include "shapes.h"

#define SLOT_NANOSECONDS 1000

static int terminal;
static uint8_t unread[4096];
static ssize_t unread_count, unread_at;
static struct timespec boot_time;
static bool is_rebooting;

static bool read_byte(void *context, uint8_t *byte) {
  (void)context;
  if (unread_at >= unread_count) {
    unread_at = 0;
    unread_count = read(terminal, unread, sizeof unread);
  }
  if (unread_at >= unread_count) return false;
  *byte = unread[unread_at++];
  return true;
}

static size_t write_bytes(void *context, const uint8_t *bytes, size_t count) {
  (void)context;
  ssize_t written = write(terminal, bytes, count);
  return written > 0 ? (size_t)written : 0;
}

static uint64_t slots_since_boot(void *context) {
  (void)context;
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return (uint64_t)((now.tv_sec - boot_time.tv_sec) * INT64_C(1000000000) + now.tv_nsec - boot_time.tv_nsec) /
         SLOT_NANOSECONDS;
}

static void reboot(void *context) {
  (void)context;
  is_rebooting = true;
}

static void fail(const char *what) {
  perror(what);
  exit(1);
}

static void open_terminal(void) {
  struct termios settings;
  terminal = posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK);
  if (terminal < 0 || grantpt(terminal) != 0 || unlockpt(terminal) != 0) fail("cannot make a pseudo-terminal");
  // Held open, because a pseudo-terminal hangs up when nothing holds its far end.
  int far_end = open(ptsname(terminal), O_RDWR | O_NOCTTY);
  if (far_end < 0 || tcgetattr(far_end, &settings) != 0) fail("cannot open the pseudo-terminal");
  cfmakeraw(&settings);
  tcsetattr(far_end, TCSANOW, &settings);
  printf("serial:%s\n", ptsname(terminal));
  fflush(stdout);
}

static void run_until_reboot(heddle_Welcome *description) {
  static heddle_board board;
  static soft_fabric fabric;
  const heddle_port port = {
      .context = &fabric,
      .read = read_byte,
      .write = write_bytes,
      .clock = slots_since_boot,
      .apply = soft_fabric_apply,
      .count = soft_fabric_count,
      .reboot = reboot,
  };
  if (getrandom(&description->boot_id, sizeof description->boot_id, 0) < 0) fail("cannot choose a boot id");
  clock_gettime(CLOCK_MONOTONIC, &boot_time);
  soft_fabric_init(&fabric, description);
  const char *objection = heddle_init(&board, description, &port);
  if (objection) fprintf(stderr, "%s\n", objection), exit(1);
  for (is_rebooting = false; heddle_poll(&board), !is_rebooting;) {
    bool is_sending = heddle_is_sending(&board);
    struct pollfd wanted = {terminal, is_sending ? POLLOUT : POLLIN, 0};
    struct timespec timeout = {0, (long)heddle_idle_slots(&board) * SLOT_NANOSECONDS};
    if (is_sending || unread_at >= unread_count) ppoll(&wanted, 1, &timeout, NULL);
  }
}

int main(int count, char **arguments) {
  heddle_Welcome description;
  if (count > 2 || !describe_shape(count == 2 ? arguments[1] : "cards", &description)) {
    fprintf(stderr, "usage: %s [shape], where the shape is " SHAPE_NAMES "\n", arguments[0]);
    return 2;
  }
  strcpy(description.identity, "linux-example");
  strcpy(description.firmware, "heddle-c");
  description.window_bytes = sizeof unread;
  open_terminal();
  for (;;) run_until_reboot(&description);
}
