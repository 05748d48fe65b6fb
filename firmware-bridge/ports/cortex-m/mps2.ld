/* The Arm MPS2 with its AN385 image has far more. These sizes make the link fail if the firmware outgrows them. */
MEMORY {
  flash (rx) : ORIGIN = 0x00000000, LENGTH = 32K
  ram (rw) : ORIGIN = 0x20000000, LENGTH = 32K
}

SECTIONS {
  .text : { KEEP(*(.vectors)) *(.text*) *(.rodata*) } > flash
  .ARM.exidx : { *(.ARM.exidx*) } > flash
  .data : ALIGN(4) { data_start = .; *(.data*) . = ALIGN(4); data_end = .; } > ram AT > flash
  .bss (NOLOAD) : ALIGN(4) { bss_start = .; *(.bss*) *(COMMON) . = ALIGN(4); bss_end = .; } > ram
  .stack (NOLOAD) : ALIGN(8) { . += 4K; stack_top = .; } > ram
  data_image = LOADADDR(.data);
  /* Outside every section, so that nothing clears it at a reset. */
  boot_count = ORIGIN(ram) + LENGTH(ram) - 4;
  ASSERT(stack_top <= boot_count, "the firmware does not fit its RAM")
}
