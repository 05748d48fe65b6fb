/** A module that is imported when it is first needed. */
export class Lazy<Module> {
  private module: Module | undefined;

  constructor(private readonly importIt: () => Promise<Module>) {}

  get isLoaded(): boolean {
    return this.module !== undefined;
  }

  /** For code that cannot wait, and whose caller has waited for `load`. */
  get loaded(): Module {
    if (this.module === undefined) throw new RangeError(`${String(this.importIt)} has not been loaded`);
    return this.module;
  }

  async load(): Promise<Module> {
    return (this.module ??= await this.importIt());
  }
}
