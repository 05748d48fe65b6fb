// Maps a board's window for Node. JavaScript has no volatile access and may split a store into bytes, so every
// access to a register goes through here: one aligned 32-bit load or store, in program order.
#define _GNU_SOURCE
#define NAPI_VERSION 8
#include <errno.h>
#include <fcntl.h>
#include <node_api.h>
#include <pthread.h>
#include <signal.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <time.h>

#define MOST_WATCHED 8
#define NEVER INT64_MAX

// The compiler's own fences order ordinary memory only. On Arm a device lies outside the domain that they cover.
#if defined(__aarch64__) || defined(__arm__)
#define BARRIER() __asm__ volatile("dmb sy" ::: "memory")
#else
#define BARRIER() __atomic_thread_fence(__ATOMIC_SEQ_CST)
#endif

typedef struct {
  volatile uint32_t *words;
  size_t bytes;
  volatile sig_atomic_t is_gone;

  bool is_watched;
  pthread_t watcher;
  napi_threadsafe_function wake;
  uint32_t watched[MOST_WATCHED];
  size_t watched_count;
  long interval_ns;
  int64_t alarm_ns;
} window;

// ---- A window that vanishes ----

static __thread window *accessed __attribute__((tls_model("initial-exec")));
static struct sigaction former_bus_action;

// A truncated file or a removed device raises SIGBUS. From then on the window reads all ones, as a dead bus does.
static void on_bus_error(int signal, siginfo_t *info, void *context) {
  (void)context;
  window *w = accessed;
  if (w && (size_t)((char *)info->si_addr - (char *)w->words) < w->bytes) {
    w->is_gone = 1;
    int flags = MAP_PRIVATE | MAP_ANONYMOUS | MAP_FIXED;
    if (mmap((void *)w->words, w->bytes, PROT_READ | PROT_WRITE, flags, -1, 0) != MAP_FAILED) return;
  }
  sigaction(signal, &former_bus_action, NULL);
  raise(signal);
}

static void catch_bus_errors(void) {
  struct sigaction action = {.sa_sigaction = on_bus_error, .sa_flags = SA_SIGINFO};
  sigaction(SIGBUS, &action, &former_bus_action);
}

static void load(window *w, uint32_t offset, uint32_t *values, size_t count) {
  accessed = w;
  BARRIER();
  for (size_t index = 0; index < count; index++) values[index] = w->words[offset / 4 + index];
  BARRIER();
  accessed = NULL;
  if (w->is_gone) memset(values, 0xff, 4 * count);
}

static void store(window *w, uint32_t offset, const uint32_t *values, size_t count) {
  accessed = w;
  BARRIER();
  for (size_t index = 0; index < count; index++) w->words[offset / 4 + index] = values[index];
  BARRIER();
  accessed = NULL;
}

// ---- The watcher: Node's timers are too coarse for frames of a millisecond or so ----

static int64_t now_ns(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return now.tv_sec * INT64_C(1000000000) + now.tv_nsec;
}

static void *watch_registers(void *argument) {
  window *w = argument;
  uint32_t last[MOST_WATCHED] = {0};
#ifdef PR_SET_TIMERSLACK
  prctl(PR_SET_TIMERSLACK, 1000);
#endif
  for (bool is_due = true; __atomic_load_n(&w->is_watched, __ATOMIC_ACQUIRE); is_due = false) {
    for (size_t index = 0; index < w->watched_count; index++) {
      uint32_t value;
      load(w, w->watched[index], &value, 1);
      is_due |= value != last[index];
      last[index] = value;
    }
    int64_t alarm_ns = __atomic_load_n(&w->alarm_ns, __ATOMIC_ACQUIRE);
    int64_t left_ns = alarm_ns - now_ns();
    if (left_ns <= 0)
      is_due |= __atomic_compare_exchange_n(&w->alarm_ns, &alarm_ns, NEVER, false, __ATOMIC_ACQ_REL, __ATOMIC_ACQUIRE);
    // The queue holds one call. If it is full, a call that will see this change is still to come.
    if (is_due) napi_call_threadsafe_function(w->wake, NULL, napi_tsfn_nonblocking);
    nanosleep(&(struct timespec){.tv_nsec = left_ns > 0 && left_ns < w->interval_ns ? left_ns : w->interval_ns}, NULL);
  }
  return NULL;
}

static void stop_watching(void *argument) {
  window *w = argument;
  __atomic_store_n(&w->is_watched, false, __ATOMIC_RELEASE);
  pthread_join(w->watcher, NULL);
  napi_release_threadsafe_function(w->wake, napi_tsfn_abort);
}

// ---- What JavaScript calls ----

typedef struct {
  napi_value values[4];
  window *window;
} arguments;

static bool refuse(napi_env env, const char *message) {
  napi_throw_range_error(env, NULL, message);
  return false;
}

static bool take_window(napi_env env, napi_callback_info info, arguments *given) {
  size_t count = 4;
  napi_get_cb_info(env, info, &count, given->values, NULL, NULL);
  if (napi_get_value_external(env, given->values[0], (void **)&given->window) == napi_ok && given->window->words)
    return true;
  return refuse(env, "the window is closed");
}

static bool take_words(napi_env env, napi_value array, uint32_t **words, size_t *count) {
  napi_typedarray_type type;
  if (napi_get_typedarray_info(env, array, &type, count, (void **)words, NULL, NULL) == napi_ok &&
      type == napi_uint32_array)
    return true;
  return refuse(env, "expected a Uint32Array");
}

static bool is_inside(napi_env env, const window *w, double offset, size_t count) {
  if (offset >= 0 && offset + 4.0 * count <= w->bytes && offset == (double)((uint32_t)offset & ~3u)) return true;
  return refuse(env, "an access is unaligned or outside the window");
}

static double number_of(napi_env env, napi_value value) {
  double number = -1;
  napi_get_value_double(env, value, &number);
  return number;
}

static napi_value error_number(napi_env env, int code) {
  napi_value result;
  napi_create_int32(env, -code, &result);
  return result;
}

static void forget(napi_env env, void *data, void *hint) {
  (void)env, (void)hint;
  // One that was never closed may still have its watcher, so it stays.
  if (!((window *)data)->words) free(data);
}

// The two kinds of lock do not see each other. Each lasts as long as the mapping.
static int lock(int descriptor, int role) {
  enum { ONLOOKER, HOST, BOARD };
  if (role == HOST) return flock(descriptor, LOCK_EX | LOCK_NB);
  return role == BOARD ? fcntl(descriptor, F_OFD_SETLK, &(struct flock){.l_type = F_WRLCK}) : 0;
}

// map(descriptor, bytes, role): a window, or a negative errno.
static napi_value map(napi_env env, napi_callback_info info) {
  static pthread_once_t once = PTHREAD_ONCE_INIT;
  napi_value given[3], result;
  size_t count = 3;
  napi_get_cb_info(env, info, &count, given, NULL, NULL);
  int descriptor = (int)number_of(env, given[0]);
  size_t bytes = (size_t)number_of(env, given[1]);
  if (lock(descriptor, (int)number_of(env, given[2])) != 0) return error_number(env, errno);
  void *words = mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_SHARED, descriptor, 0);
  if (words == MAP_FAILED) return error_number(env, errno);
  window *w = malloc(sizeof *w);
  if (!w) return munmap(words, bytes), error_number(env, ENOMEM);
  *w = (window){.words = words, .bytes = bytes, .alarm_ns = NEVER};
  pthread_once(&once, catch_bus_errors);
  napi_create_external(env, w, forget, NULL, &result);
  return result;
}

static napi_value transfer(napi_env env, napi_callback_info info, bool is_store) {
  arguments given;
  uint32_t *words;
  size_t count;
  if (!take_window(env, info, &given) || !take_words(env, given.values[2], &words, &count)) return NULL;
  double offset = number_of(env, given.values[1]);
  if (!is_inside(env, given.window, offset, count)) return NULL;
  if (is_store) store(given.window, (uint32_t)offset, words, count);
  else load(given.window, (uint32_t)offset, words, count);
  return NULL;
}

// read(window, offset, words) and write(window, offset, words)
static napi_value read_words(napi_env env, napi_callback_info info) { return transfer(env, info, false); }
static napi_value write_words(napi_env env, napi_callback_info info) { return transfer(env, info, true); }

// watch(window, offsets, intervalUs, wake): calls `wake` once at the start, and after any of those registers changes.
static napi_value watch(napi_env env, napi_callback_info info) {
  arguments given;
  uint32_t *offsets;
  size_t count;
  napi_value name;
  if (!take_window(env, info, &given) || !take_words(env, given.values[1], &offsets, &count)) return NULL;
  window *w = given.window;
  double interval_us = number_of(env, given.values[2]);
  if (w->is_watched || count > MOST_WATCHED || !(interval_us >= 1 && interval_us < 1e6))
    return refuse(env, "a window takes one watch, of a few registers, at least once a second"), NULL;
  for (w->watched_count = 0; w->watched_count < count; w->watched_count++) {
    if (!is_inside(env, w, offsets[w->watched_count], 1)) return NULL;
    w->watched[w->watched_count] = offsets[w->watched_count];
  }
  w->interval_ns = (long)(1000 * interval_us);
  napi_create_string_utf8(env, "heddle window", NAPI_AUTO_LENGTH, &name);
  if (napi_create_threadsafe_function(env, given.values[3], NULL, name, 1, 1, NULL, NULL, NULL, NULL, &w->wake) !=
      napi_ok)
    return refuse(env, "expected a function"), NULL;
  w->is_watched = true;
  if (pthread_create(&w->watcher, NULL, watch_registers, w) != 0) {
    w->is_watched = false;
    napi_release_threadsafe_function(w->wake, napi_tsfn_abort);
    return refuse(env, "cannot start a thread to watch the window"), NULL;
  }
  napi_add_env_cleanup_hook(env, stop_watching, w);
  return NULL;
}

// wakeAfter(window, microseconds): one more call of `wake`, in place of any asked for before.
static napi_value wake_after(napi_env env, napi_callback_info info) {
  arguments given;
  if (!take_window(env, info, &given)) return NULL;
  double delay_us = number_of(env, given.values[1]);
  int64_t alarm_ns = delay_us < 1e12 ? now_ns() + (int64_t)(1000 * delay_us) : NEVER;
  __atomic_store_n(&given.window->alarm_ns, alarm_ns, __ATOMIC_RELEASE);
  return NULL;
}

static napi_value unmap(napi_env env, napi_callback_info info) {
  arguments given;
  if (!take_window(env, info, &given)) return NULL;
  window *w = given.window;
  if (w->is_watched) {
    napi_remove_env_cleanup_hook(env, stop_watching, w);
    stop_watching(w);
  }
  munmap((void *)w->words, w->bytes);
  w->words = NULL;
  return NULL;
}

NAPI_MODULE_INIT() {
  const napi_property_descriptor functions[] = {
      {.utf8name = "map", .method = map},           {.utf8name = "read", .method = read_words},
      {.utf8name = "write", .method = write_words}, {.utf8name = "watch", .method = watch},
      {.utf8name = "unmap", .method = unmap},       {.utf8name = "wakeAfter", .method = wake_after},
  };
  napi_define_properties(env, exports, sizeof functions / sizeof *functions, functions);
  return exports;
}
