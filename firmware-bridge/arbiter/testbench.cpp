// Runs heddle_islip on seeded traffic, and prints a trace for `heddle verify`.
//
//     testbench SLOTS LOAD SEED [FAULT_SLOT]
//
// With FAULT_SLOT, the arbiter is blind to one request in that slot. The bench picks one that it would have granted.
#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <random>

#include "Vheddle_islip.h"

namespace {

constexpr int PAIRS = PORTS * PORTS;
constexpr int QUEUE_CELLS = 64;

// Verilator makes a signal of up to 64 bits an integer, and a wider one an array of words.
template <typename Signal> bool bit(const Signal &signal, int index) {
  return reinterpret_cast<const unsigned char *>(&signal)[index / 8] >> index % 8 & 1;
}

template <typename Signal> void set_bit(Signal &signal, int index, bool value) {
  auto &byte = reinterpret_cast<unsigned char *>(&signal)[index / 8];
  byte = (byte & ~(1 << index % 8)) | value << index % 8;
}

// The queues around the arbiter, each as the cells that it has taken and sent.
class Switch {
public:
  Switch() {
    core.reset = 1;
    tick();
    core.reset = 0;
    core.enable = 1;
  }

  void offer(int input, int output) {
    const int pair = input * PORTS + output;
    if (taken[pair] - sent[pair] == QUEUE_CELLS) return event("refusal", pair, -1, -1);
    const int due = std::max(slot, free_slot[output]);
    free_slot[output] = due + 1;
    event("arrival", pair, taken[pair]++, due);
  }

  void step(bool is_faulty) {
    for (int pair = 0; pair < PAIRS; pair++) set_bit(core.requests, pair, taken[pair] > sent[pair]);
    core.eval();
    if (is_faulty) hide_a_request();
    for (int round = 0; round < ROUNDS; round++)
      for (int output = 0; output < PORTS; output++)
        for (int pair = output; pair < PAIRS; pair += PORTS)
          if (bit(core.grants, round * PAIRS + pair)) event("grant", pair, 0, round);
    for (int pair = 0; pair < PAIRS; pair++) {
      if (!bit(core.matching, pair)) continue;
      event("cross", pair, sent[pair], 0);
      event("depart", pair, sent[pair]++, -1);
    }
    tick();
    slot++;
  }

private:
  void tick() {
    for (const int level : {0, 1}) {
      core.clock = level;
      core.eval();
    }
  }

  void hide_a_request() {
    int pair = 0;
    while (pair < PAIRS - 1 && !bit(core.grants, pair)) pair++;
    set_bit(core.requests, pair, false);
    core.eval();
  }

  void event(const char *kind, int pair, int index, int detail) {
    std::printf("%s\n[%d,\"%s\",%d,%d,%d,%d]", separator, slot, kind, pair / PORTS, pair % PORTS, index, detail);
    separator = ",";
  }

  Vheddle_islip core;
  int slot = 0;
  int taken[PAIRS] = {}, sent[PAIRS] = {};
  // When an output-buffered switch could next send on each output.
  int free_slot[PORTS] = {};
  const char *separator = "";
};

} // namespace

int main(int count, char **arguments) {
  if (count < 4 || count > 5) {
    std::fprintf(stderr, "usage: %s SLOTS LOAD SEED [FAULT_SLOT]\n", arguments[0]);
    return 2;
  }
  const int slots = std::atoi(arguments[1]), fault_slot = count == 5 ? std::atoi(arguments[4]) : -1;
  const double load = std::atof(arguments[2]);
  std::mt19937 random(std::atoi(arguments[3]));
  std::printf(
      "{\"format\":\"heddle-trace\",\"version\":1,\"system\":\"islip\",\"firstSlot\":0,\"slots\":%d,\"state\":[],\n",
      slots);
  std::printf("\"parameters\":{\"ports\":%d,\"rounds\":%d,\"queueCells\":%d,\"inputCells\":%d},\"events\":[", PORTS,
              ROUNDS, QUEUE_CELLS, PORTS * QUEUE_CELLS);
  Switch crossbar;
  for (int slot = 0; slot < slots; slot++) {
    for (int input = 0; input < PORTS; input++)
      if (random() < load * 4294967296.0) crossbar.offer(input, random() % PORTS);
    crossbar.step(slot == fault_slot);
  }
  std::puts("\n]}");
}
