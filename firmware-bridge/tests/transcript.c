// Runs the library in scripted time, for comparing with golden frames and with the TypeScript board.
// Each line of input is "at SLOT" or "host HEX". Each message that the board sends is printed as "board HEX".
#include <inttypes.h>
#include <stdio.h>

#include "shapes.h"

static char line[8192];
static const char *unread = "";
static uint64_t now;

static bool read_byte(void *context, uint8_t *byte) {
  (void)context;
  if (unread[0] <= ' ' || sscanf((char[]){unread[0], unread[1], 0}, "%2" SCNx8, byte) != 1) return false;
  unread += 2;
  return true;
}

static size_t write_bytes(void *context, const uint8_t *bytes, size_t count) {
  static bool is_inside;
  (void)context;
  for (size_t index = 0; index < count; index++) {
    is_inside ^= bytes[index] == 0;
    if (bytes[index] != 0) printf("%02x", bytes[index]);
    else fputs(is_inside ? "board 00" : "00\n", stdout);
  }
  return count;
}

static uint64_t slots_since_boot(void *context) {
  (void)context;
  return now;
}

int main(int count, char **arguments) {
  static heddle_board board;
  static soft_fabric fabric;
  const heddle_port port = {&fabric,           read_byte,         write_bytes, slots_since_boot,
                            soft_fabric_apply, soft_fabric_count, NULL,        0};
  heddle_Welcome description;
  if (count != 2 || !describe_shape(arguments[1], &description)) return 2;
  strcpy(description.identity, "golden");
  strcpy(description.firmware, "golden");
  description.boot_id = 0x0b007001;
  description.window_bytes = 1024;
  soft_fabric_init(&fabric, &description);
  if (heddle_init(&board, &description, &port)) return 1;
  while (fgets(line, sizeof line, stdin)) {
    if (strncmp(line, "host ", 5) == 0) unread = line + 5;
    else if (sscanf(line, "at %" SCNu64, &now) != 1) continue;
    heddle_poll(&board);
    unread = "";
  }
  return 0;
}
