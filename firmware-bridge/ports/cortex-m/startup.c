// The vector table, and what C needs before main.
#include <stdint.h>

extern uint32_t data_image[], data_start[], data_end[], bss_start[], bss_end[], stack_top[];
int main(void);
void on_tick(void);
void on_uart_receive(void);

static void on_reset(void) {
  for (uint32_t *from = data_image, *to = data_start; to < data_end;) *to++ = *from++;
  for (uint32_t *to = bss_start; to < bss_end;) *to++ = 0;
  main();
}

static void on_fault(void) {
  for (;;) continue;
}

__attribute__((section(".vectors"), used)) static const struct {
  uint32_t *stack;
  void (*handlers[16])(void);
} vectors = {stack_top, {on_reset, on_fault, on_fault, [14] = on_tick, [15] = on_uart_receive}};
