// The ways in which a scenario ends early.

/** The message says what the board did. */
export class Breach extends Error {}

/** The message says why. */
export class Inapplicable extends Error {}

/** A frame or a report went by, which may be the host's own fault. The scenario starts again. */
export class Missed extends Error {}
