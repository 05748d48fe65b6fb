// Puts the core behind a window file, so that an unmodified host drives it. This stands in for the PCIe bridge: it
// only copies words between the file and the AXI4-Lite port, in an order that keeps the window's rules.
#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>

#include <atomic>
#include <csignal>
#include <cstdlib>

#include "bench.h"
#include "heddle_registers.h"

namespace {

volatile std::sig_atomic_t isStopping = 0;

class Window {
public:
  Window(const char *path, Bench &bench, FILE *log) : bench(bench), log(log) {
    bench.boot();
    uint32_t bytes = bench.read(HEDDLE_BOARD_WINDOW_BYTES);
    int file = open(path, O_RDWR | O_CREAT | O_EXCL, 0600);
    void *mapped = file < 0 || ftruncate(file, bytes) != 0
                       ? MAP_FAILED
                       : mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
    if (mapped == MAP_FAILED) perror(path), exit(1);
    words = static_cast<std::atomic<uint32_t> *>(mapped);
    describe();
  }

  ~Window() { word(HEDDLE_HEADER_TYPE) = ~0u; }

  void serve() {
    bench.catchUp();
    copyReport();
    if (word(command + HEDDLE_COMMAND_DOORBELL) != word(command + HEDDLE_COMMAND_ANSWERED)) carryCommand();
    if (!bench.wantsReboot()) return;
    usleep(10000);
    word(HEDDLE_BOARD_BOOT_ID) = 0;
    bench.boot();
    describe();
  }

private:
  std::atomic<uint32_t> &word(uint32_t offset) { return words[offset / 4]; }

  void describe() {
    uint32_t block = 0;
    do {
      uint32_t type = bench.read(block + HEDDLE_HEADER_TYPE);
      if (type == HEDDLE_COMMAND_BLOCK_TYPE) command = block;
      if (type == HEDDLE_REPORT_BLOCK_TYPE) report = block;
    } while ((block = bench.read(block + HEDDLE_HEADER_NEXT)) != 0);
    for (uint32_t offset = bench.read(command + HEDDLE_COMMAND_BANKS_OFFSET); offset > 0;)
      if ((offset -= 4) != HEDDLE_BOARD_BOOT_ID) word(offset) = bench.read(offset);
    word(HEDDLE_BOARD_BOOT_ID) = bench.read(HEDDLE_BOARD_BOOT_ID);
  }

  void copyReport() {
    uint32_t sequence = bench.read(report + HEDDLE_REPORT_SEQUENCE);
    if (sequence % 2 == 1 || sequence == word(report + HEDDLE_REPORT_SEQUENCE)) return;
    word(report + HEDDLE_REPORT_SEQUENCE) = sequence - 1;
    uint32_t end = report + HEDDLE_REPORT_TABLES + 4 * bench.read(report + HEDDLE_REPORT_TABLE_WORDS);
    for (uint32_t offset = report + HEDDLE_REPORT_FRAME; offset < end; offset += 4) word(offset) = bench.read(offset);
    if (bench.read(report + HEDDLE_REPORT_SEQUENCE) == sequence) word(report + HEDDLE_REPORT_SEQUENCE) = sequence;
    // Like a tester that waits for link-up, the source starts with the first program.
    bench.hasTraffic |= word(report + HEDDLE_REPORT_RUNS_PROGRAM) != 0;
  }

  void carryCommand() {
    uint32_t doorbell = word(command + HEDDLE_COMMAND_DOORBELL);
    bool isCommit = word(command + HEDDLE_COMMAND_CODE) == HEDDLE_CODE_COMMIT;
    uint32_t frame = word(command + HEDDLE_COMMAND_FRAME), bankBytes = word(command + HEDDLE_COMMAND_BANK_BYTES);
    uint32_t bank = word(command + HEDDLE_COMMAND_BANKS_OFFSET) + frame % 2 * bankBytes;
    uint32_t length = isCommit ? std::min<uint32_t>(word(command + HEDDLE_COMMAND_LENGTH), bankBytes) : 0;
    std::vector<uint32_t> program;
    for (uint32_t at = 0; at < length; at += 4) bench.write(bank + at, program.emplace_back(word(bank + at)));
    for (uint32_t at = command + HEDDLE_COMMAND_CODE; at < command + HEDDLE_COMMAND_DOORBELL; at += 4)
      bench.write(at, word(at));
    bench.write(command + HEDDLE_COMMAND_DOORBELL, doorbell);
    while (bench.read(command + HEDDLE_COMMAND_ANSWERED) != doorbell) continue;
    for (uint32_t at = command + HEDDLE_COMMAND_RESULT; at <= command + HEDDLE_COMMAND_ANSWERED; at += 4)
      word(at) = bench.read(at);
    if (!log || !isCommit) return;
    fprintf(log, "commit %u %u ", frame, word(command + HEDDLE_COMMAND_RESULT).load());
    for (uint32_t at = 0; at < length; at++) fprintf(log, "%02x", program[at / 4] >> at % 4 * 8 & 255);
    fputc('\n', log);
  }

  Bench &bench;
  FILE *log;
  std::atomic<uint32_t> *words = nullptr;
  uint32_t command = 0, report = 0;
};

} // namespace

int main(int count, char **arguments) {
  if (count < 2 || count > 3) {
    fprintf(stderr, "usage: %s NEW-WINDOW-FILE [LOG-OF-SELECTS]\n", arguments[0]);
    return 2;
  }
  FILE *log = count == 3 ? fopen(arguments[2], "w") : nullptr;
  if (count == 3 && !log) return perror(arguments[2]), 1;
  for (int signal : {SIGINT, SIGTERM}) std::signal(signal, [](int) { isStopping = 1; });
  // Whatever the core does not reset starts as noise, as it may in silicon.
  Verilated::randReset(2);
  Bench bench(log);
  Window window(arguments[1], bench, log);
  printf("pcie:%s\n", arguments[1]);
  fflush(stdout);
  for (; !isStopping; usleep(200)) window.serve();
  if (log) fprintf(log, "end %llu\n", static_cast<unsigned long long>(bench.slotsPassed()));
  unlink(arguments[1]);
}
