// iSLIP on plain arrays, as a simulator is usually written: the peer of `npm run bench -- islip`.
//
//     islip-peer ROUNDS SLOTS < arrivals
//
// The input has a byte for each slot and input: an output, or -1. It is played round and round. The program prints
// its nanoseconds, the cells that left, and the sum of their delays.
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum { PORTS = 32, QUEUE_CELLS = 256, MOST_LISTED_SLOTS = 1 << 16 };

static signed char arrivals[MOST_LISTED_SLOTS][PORTS];
static int arrived[PORTS][PORTS][QUEUE_CELLS], head[PORTS][PORTS], length[PORTS][PORTS];
static int grant_pointer[PORTS], accept_pointer[PORTS];

static void match(int rounds, int output_of[PORTS]) {
  int input_of[PORTS], granted[PORTS];
  for (int port = 0; port < PORTS; port++) output_of[port] = input_of[port] = -1;
  for (int round = 0, has_granted = 1; round < rounds && has_granted; round++) {
    has_granted = 0;
    for (int output = 0; output < PORTS; output++) {
      granted[output] = -1;
      for (unsigned step = 0; step < PORTS && input_of[output] < 0; step++) {
        const int input = (grant_pointer[output] + step) % PORTS;
        if (output_of[input] >= 0 || length[input][output] == 0) continue;
        granted[output] = input;
        has_granted = 1;
        break;
      }
    }
    for (int input = 0; input < PORTS && has_granted; input++) {
      for (unsigned step = 0; step < PORTS && output_of[input] < 0; step++) {
        const int output = (accept_pointer[input] + step) % PORTS;
        if (granted[output] != input) continue;
        output_of[input] = output;
        input_of[output] = input;
        if (round > 0) continue;
        accept_pointer[input] = (output + 1) % PORTS;
        grant_pointer[output] = (input + 1) % PORTS;
      }
    }
  }
}

int main(int count, char **arguments) {
  const int listed = fread(arrivals, PORTS, MOST_LISTED_SLOTS, stdin);
  if (count != 3 || listed == 0) return 2;
  const int rounds = atoi(arguments[1]), slots = atoi(arguments[2]);
  long long departures = 0, delay = 0;
  struct timespec start, end;
  clock_gettime(CLOCK_MONOTONIC, &start);
  for (int slot = 0; slot < slots; slot++) {
    const signed char *row = arrivals[slot % listed];
    for (int input = 0; input < PORTS; input++) {
      const int output = row[input];
      if (output >= 0 && length[input][output] < QUEUE_CELLS)
        arrived[input][output][(head[input][output] + length[input][output]++) % QUEUE_CELLS] = slot;
    }
    int output_of[PORTS];
    match(rounds, output_of);
    for (int input = 0; input < PORTS; input++) {
      const int output = output_of[input];
      if (output < 0) continue;
      delay += slot - arrived[input][output][head[input][output]];
      head[input][output] = (head[input][output] + 1) % QUEUE_CELLS;
      length[input][output]--;
      departures++;
    }
  }
  clock_gettime(CLOCK_MONOTONIC, &end);
  printf("%.0f %lld %lld\n", 1e9 * (end.tv_sec - start.tv_sec) + (end.tv_nsec - start.tv_nsec), departures, delay);
}
