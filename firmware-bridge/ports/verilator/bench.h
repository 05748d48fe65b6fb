// The core on a bench: its clock, line cards with a small traffic source, and an AXI4-Lite master.
#pragma once
#include <chrono>
#include <cstdio>
#include <random>
#include <string>
#include <vector>

#include "Vheddle_core.h"

class Bench {
public:
  // With a log, every change of the selects goes there, with the number of slots that have passed.
  explicit Bench(FILE *log) : log(log) {}

  void boot();
  // Runs the slots that real time has brought. They also run during every access, side by side with it.
  void catchUp();
  uint32_t read(uint32_t address);
  void write(uint32_t address, uint32_t value);
  uint64_t read64(uint32_t address) { return read(address) | uint64_t(read(address + 4)) << 32; }
  bool wantsReboot() const { return core.reboot_request; }
  uint64_t slotsPassed() const { return slots; }

  bool hasTraffic = false;

private:
  void cycle();
  void moveCells();
  void logSelects();
  void lookAtClock();

  Vheddle_core core;
  FILE *log;
  std::minstd_rand random{std::random_device{}()};
  std::chrono::steady_clock::time_point bootTime;
  uint64_t cycles = 0, slots = 0, slotsDue = 0, frameNanoseconds = 0;
  uint32_t ports = 0, portBits = 0, frameSlots = 0, lineCells = 0, queueCells = 0;
  std::vector<uint32_t> levels, loggedSelects;
};
