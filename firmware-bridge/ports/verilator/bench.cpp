#include "bench.h"

#include <cstring>

#include "heddle_registers.h"

namespace {

// Verilator gives a port the narrowest type that holds it. All of them lie in memory low bit first.
template <typename Port> uint32_t fieldOf(const Port &port, uint32_t index, uint32_t width) {
  auto bytes = reinterpret_cast<const uint8_t *>(&port);
  uint32_t value = 0;
  for (uint32_t bit = 0, at = index * width; bit < width; bit++, at++) value |= (bytes[at / 8] >> at % 8 & 1u) << bit;
  return value;
}

template <typename Port> void raise(Port &port, uint32_t index, uint32_t width, uint32_t value) {
  auto bytes = reinterpret_cast<uint8_t *>(&port);
  for (uint32_t bit = 0, at = index * width; bit < width; bit++, at++) bytes[at / 8] |= (value >> bit & 1) << at % 8;
}

template <typename... Ports> void clear(Ports &...ports) {
  (std::memset(static_cast<void *>(&ports), 0, sizeof ports), ...);
}

} // namespace

void Bench::boot() {
  ports = frameNanoseconds = slots = slotsDue = 0;
  hasTraffic = false;
  clear(core.s_axi_awvalid, core.s_axi_wvalid, core.s_axi_arvalid, core.s_axi_bready, core.s_axi_rready);
  core.boot_id = random();
  core.reset = 1;
  for (int held = 0; held < 3; held++) cycle();
  core.reset = 0;
  while (!core.ready) cycle();

  frameSlots = read(HEDDLE_BOARD_FRAME_SLOTS);
  lineCells = read(HEDDLE_BOARD_LINE_CELLS);
  queueCells = read(HEDDLE_BOARD_QUEUE_CELLS);
  ports = read(HEDDLE_BOARD_PORTS);
  portBits = 32 - __builtin_clz(ports);
  levels.assign(ports * ports, 0);
  loggedSelects.clear();
  if (log) fputs("boot\n", log);
  bootTime = std::chrono::steady_clock::now();
  frameNanoseconds = read64(HEDDLE_BOARD_FRAME_NANOSECONDS);
}

void Bench::catchUp() {
  lookAtClock();
  // No more than a quarter of a frame, so that the caller sees every report.
  for (uint64_t end = slots + frameSlots / 4; slots < slotsDue && slots < end;) cycle();
}

uint32_t Bench::read(uint32_t address) {
  core.s_axi_araddr = address;
  core.s_axi_arvalid = 1;
  for (bool isTaken = false; !isTaken; cycle()) isTaken = core.s_axi_arready;
  core.s_axi_arvalid = 0;
  // A master may be slow to take an answer.
  while (!core.s_axi_rvalid || random() % 4 == 0) cycle();
  uint32_t value = core.s_axi_rdata;
  core.s_axi_rready = 1;
  cycle();
  core.s_axi_rready = 0;
  return value;
}

void Bench::write(uint32_t address, uint32_t value) {
  core.s_axi_awaddr = address;
  core.s_axi_awvalid = 1;
  // It may also send the address before the data.
  while (random() % 4 == 0) cycle();
  core.s_axi_wdata = value;
  core.s_axi_wstrb = 15;
  core.s_axi_wvalid = 1;
  for (bool isTaken = false; !isTaken; cycle()) isTaken = core.s_axi_awready && core.s_axi_wready;
  core.s_axi_awvalid = core.s_axi_wvalid = 0;
  core.s_axi_wdata = ~value;
  while (!core.s_axi_bvalid || random() % 4 == 0) cycle();
  core.s_axi_bready = 1;
  cycle();
  core.s_axi_bready = 0;
}

void Bench::cycle() {
  if (++cycles % 256 == 0) lookAtClock();
  core.slot_tick = slots < slotsDue;
  clear(core.arrives, core.is_dropped, core.arrival_output, core.departs, core.departure_output);
  if (core.slot_tick) moveCells();
  if (log && ports > 0) logSelects();
  core.clock = 0;
  core.eval();
  core.clock = 1;
  core.eval();
  slots += core.slot_tick;
}

// Each input sends two flows, at half its line rate in all. Their outputs move on every 32 frames.
void Bench::moveCells() {
  uint32_t era = slots / frameSlots / 32 % ports;
  for (uint32_t input = 0; input < ports; input++) {
    uint32_t *row = &levels[input * ports];
    uint32_t output = fieldOf(core.output_of_input, input, portBits);
    if (core.lit && output < ports && row[output] > 0) {
      row[output]--;
      raise(core.departs, input, 1, 1);
      raise(core.departure_output, input, portBits, output);
    }
    if (!hasTraffic || random() % (2 * frameSlots) >= lineCells) continue;
    output = (input + (1 + random() / 8 % 2) * (era + 1)) % ports;
    bool isFull = row[output] == queueCells;
    row[output] += !isFull;
    raise(core.arrives, input, 1, 1);
    raise(core.is_dropped, input, 1, isFull);
    raise(core.arrival_output, input, portBits, output);
  }
}

void Bench::logSelects() {
  std::vector<uint32_t> selects{core.lit};
  for (uint32_t port = 0; port < ports; port++) selects.push_back(fieldOf(core.output_of_input, port, portBits));
  for (uint32_t port = 0; port < ports; port++) selects.push_back(fieldOf(core.input_of_output, port, portBits));
  if (selects == loggedSelects) return;
  loggedSelects = selects;
  fprintf(log, "selects %llu", static_cast<unsigned long long>(slots));
  for (uint32_t value : selects) fprintf(log, " %u", value);
  fputc('\n', log);
}

void Bench::lookAtClock() {
  if (frameNanoseconds == 0) return;
  std::chrono::duration<double, std::nano> elapsed = std::chrono::steady_clock::now() - bootTime;
  slotsDue = uint64_t(elapsed.count() / frameNanoseconds * frameSlots);
}
