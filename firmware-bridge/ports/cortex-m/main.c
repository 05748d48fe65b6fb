// A board on bare metal: the Cortex-M3 of an Arm MPS2 (AN385), on its first UART.
#include <string.h>

#include "soft_fabric.h"

#define CLOCK_HERTZ 25000000
#define BAUD 921600
#define FRAMES_A_SECOND 20
#define FRAME_SLOTS 25000

#define REGISTER(address) (*(volatile uint32_t *)(address))
#define TIMER_CONTROL REGISTER(0x40000000)
#define TIMER_VALUE REGISTER(0x40000004)
#define TIMER_RELOAD REGISTER(0x40000008)
#define UART_DATA REGISTER(0x40004000)
#define UART_STATE REGISTER(0x40004004)
#define UART_CONTROL REGISTER(0x40004008)
#define UART_INTERRUPT_CLEAR REGISTER(0x4000400c)
#define UART_BAUD_DIVIDER REGISTER(0x40004010)
#define SYSTICK_CONTROL REGISTER(0xe000e010)
#define SYSTICK_RELOAD REGISTER(0xe000e014)
#define INTERRUPT_ENABLE REGISTER(0xe000e100)
#define RESET_CONTROL REGISTER(0xe000ed0c)

enum { UART_TRANSMIT_FULL = 1, UART_RECEIVE_FULL = 2 };
enum { UART_TRANSMIT = 1, UART_RECEIVE = 2, UART_RECEIVE_INTERRUPT = 8 };
enum { SYSTICK_INTERRUPTING = 7, SYSTEM_RESET = 0x05fa0004 };

// Survives a reset. After a loss of power it starts from whatever the RAM holds, which may well be what it held the
// last time: a real board should count its boots in flash, or use a random number generator.
extern uint32_t boot_count;

static heddle_board board;
static soft_fabric fabric;
static heddle_Welcome description;
static volatile uint8_t ring[1024];
static volatile uint32_t ring_in, ring_out;

// Only wakes the main loop.
void on_tick(void) {}

void on_uart_receive(void) {
  UART_INTERRUPT_CLEAR = UART_RECEIVE_FULL;
  while (UART_STATE & UART_RECEIVE_FULL) {
    uint8_t byte = (uint8_t)UART_DATA;
    if (ring_in - ring_out == sizeof ring) continue;
    ring[ring_in % sizeof ring] = byte;
    ring_in++;
  }
}

static bool read_byte(void *context, uint8_t *byte) {
  (void)context;
  if (ring_out == ring_in) return false;
  *byte = ring[ring_out % sizeof ring];
  ring_out++;
  return true;
}

static size_t write_bytes(void *context, const uint8_t *bytes, size_t count) {
  (void)context;
  size_t written = 0;
  while (written < count && !(UART_STATE & UART_TRANSMIT_FULL)) UART_DATA = bytes[written++];
  return written;
}

// Widens the timer, which counts down through 32 bits in 171 s.
static uint64_t slots_since_boot(void *context) {
  static uint64_t cycles;
  (void)context;
  cycles += (uint32_t)(~TIMER_VALUE - (uint32_t)cycles);
  return cycles / (CLOCK_HERTZ / FRAMES_A_SECOND / FRAME_SLOTS);
}

static void reboot(void *context) {
  // The last byte of the answer is still in the UART.
  for (uint64_t end = slots_since_boot(context) + 1000; slots_since_boot(context) < end;) continue;
  RESET_CONTROL = SYSTEM_RESET;
  for (;;) continue;
}

static void start_peripherals(void) {
  UART_BAUD_DIVIDER = CLOCK_HERTZ / BAUD;
  UART_CONTROL = UART_TRANSMIT | UART_RECEIVE | UART_RECEIVE_INTERRUPT;
  INTERRUPT_ENABLE = 1;
  SYSTICK_RELOAD = CLOCK_HERTZ / 2000 - 1;
  SYSTICK_CONTROL = SYSTICK_INTERRUPTING;
  TIMER_RELOAD = UINT32_MAX;
  TIMER_VALUE = UINT32_MAX;
  TIMER_CONTROL = 1;
}

int main(void) {
  static const heddle_port port = {
      .context = &fabric,
      .read = read_byte,
      .write = write_bytes,
      .clock = slots_since_boot,
      .apply = soft_fabric_apply,
      .count = soft_fabric_count,
      .reboot = reboot,
      .apply_ahead_slots = 500,
  };
  description = soft_fabric_description(true);
  strcpy(description.identity, "mps2-an385");
  strcpy(description.firmware, "heddle-c");
  description.boot_id = ++boot_count;
  description.frame_nanoseconds = 1000000000 / FRAMES_A_SECOND;
  description.frame_slots = FRAME_SLOTS;
  description.window_bytes = sizeof ring;
  description.link_bytes_per_second = BAUD / 10;

  start_peripherals();
  soft_fabric_init(&fabric, &description);
  const char *objection = heddle_init(&board, &description, &port);
  // The host quotes text that it finds on the line.
  while (objection) objection += *objection ? write_bytes(NULL, (const uint8_t *)objection, 1) : 0;
  for (;;) {
    heddle_poll(&board);
    if (ring_in == ring_out && !heddle_is_sending(&board)) __asm__ volatile("wfi");
  }
}
