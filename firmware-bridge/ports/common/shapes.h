// The example fabric in each form that the library takes, by name.
#ifndef SHAPES_H
#define SHAPES_H

#include <string.h>

#include "soft_fabric.h"

#define SHAPE_NAMES "cards, circuit, planes, per-port, per-input or hybrid"

// False if there is no such shape.
static inline bool describe_shape(const char *name, heddle_Welcome *board) {
  *board = soft_fabric_description(strcmp(name, "cards") == 0);
  if (strcmp(name, "planes") == 0) board->circuit.planes = 3;
  else if (strcmp(name, "per-port") == 0) board->circuit.switching = heddle_Switching_PER_PORT;
  else if (strcmp(name, "per-input") == 0) board->circuit.switching = heddle_Switching_PER_INPUT;
  else if (strcmp(name, "hybrid") == 0) board->circuit.packet_cells = 1000;
  else return board->has_buffer || strcmp(name, "circuit") == 0;
  return true;
}

#endif
