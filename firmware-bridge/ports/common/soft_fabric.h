// A stand-in for a board's hardware: queues that count cells, a small traffic source, and a fabric that carries out
// each frame. A real port replaces this with its own registers.
#ifndef SOFT_FABRIC_H
#define SOFT_FABRIC_H

#include "heddle.h"

typedef struct {
  const heddle_Welcome *board;
  heddle_counters counters;
  // What the frame under way lets each queue send.
  uint32_t allowed[HEDDLE_MAX_QUEUES];
  uint16_t head_cells[HEDDLE_MAX_QUEUES];
  uint32_t limits[HEDDLE_MAX_PORTS];
  uint32_t random;
  bool has_traffic;
} soft_fabric;

// Sixteen ports and 20 ms frames, with line cards if asked. The port adds its names, boot id and link.
heddle_Welcome soft_fabric_description(bool has_cards);

void soft_fabric_init(soft_fabric *fabric, const heddle_Welcome *board);

// The `apply` and `count` of a heddle_port whose context is the fabric.
void soft_fabric_apply(void *fabric, const heddle_frame *frame);
void soft_fabric_count(void *fabric, heddle_counters *counters);

#endif
