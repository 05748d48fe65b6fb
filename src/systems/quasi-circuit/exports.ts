// This family's part of the library.
export {};
