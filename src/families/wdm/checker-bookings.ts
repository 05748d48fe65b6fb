/** One wavelength of one link, held from `from` until just before `to`. */
export interface Booking {
  readonly link: string;
  readonly wavelength: number;
  readonly from: number;
  to: number;
}

export function checkBookings(bookings: readonly Booking[]): string[] {
  const busyUntil = new Map<string, number>();
  return [...bookings]
    .sort((a, b) => a.from - b.from || a.to - b.to)
    .flatMap(({ link, wavelength, from, to }) => {
      const channel = `wavelength ${wavelength} of ${link}`;
      const before = busyUntil.get(channel) ?? 0;
      busyUntil.set(channel, Math.max(before, to));
      if (to === Infinity) return `${channel} is never released`;
      return from < before ? `${channel} is booked twice at tick ${from}` : [];
    });
}
