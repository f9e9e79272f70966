#pragma once

#include <cstdint>

namespace rerail {

using Seconds = std::int64_t;

// A second and a place within it. The place orders the events of one second, so a resource is
// always left before it is taken and two trains can never swap.
using Instant = std::int64_t;

constexpr int kPlaceBits = 28;
constexpr Instant kSecond = Instant{1} << kPlaceBits;
// Events of one second stand this far apart, which leaves room to slip others in between.
constexpr Instant kPlace = 256;
constexpr Instant kNever = Instant{1} << 62;
constexpr Instant kUnvisited = -1;

constexpr Instant to_instant(Seconds seconds) { return seconds * kSecond; }
constexpr Seconds to_seconds(Instant instant) { return instant >> kPlaceBits; }
constexpr Instant whole_second(Instant instant) { return instant & ~(kSecond - 1); }

// The first instant that follows an event by a lag of whole seconds, which may be zero.
constexpr Instant after(Instant event, Instant lag) {
    return lag > 0 ? whole_second(event) + lag : event + kPlace;
}

}  // namespace rerail
