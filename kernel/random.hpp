#pragma once

#include <cmath>
#include <cstdint>
#include <utility>
#include <vector>

#include "lists.hpp"

namespace rerail {

// SplitMix64's finaliser: turns a counter or a key into well-spread bits.
constexpr std::uint64_t scramble(std::uint64_t bits) {
    bits = (bits ^ (bits >> 30U)) * 0xbf58476d1ce4e5b9ULL;
    bits = (bits ^ (bits >> 27U)) * 0x94d049bb133111ebULL;
    return bits ^ (bits >> 31U);
}

constexpr double to_fraction(std::uint64_t bits) {
    return static_cast<double>(bits >> 11U) * 0x1p-53;
}

struct Range {
    double low;
    double high;
};

// The standard distributions differ between libraries, and a seed must give one run everywhere.
class Random {
public:
    explicit Random(std::uint64_t seed) : state_(scramble(seed)) {}

    std::uint64_t bits() { return scramble(state_ += 0x9e3779b97f4a7c15ULL); }
    double fraction() { return to_fraction(bits()); }
    bool chance(double probability) { return fraction() < probability; }
    int below(int limit) { return static_cast<int>(fraction() * limit); }
    double exponential() { return -std::log(1.0 - fraction()); }
    double log_uniform(Range range) {
        return range.low * std::pow(range.high / range.low, fraction());
    }

    template <typename Container>
    auto pick(const Container& items) {
        return items[below(count(items))];
    }

    template <typename T>
    void shuffle(std::vector<T>& items) {
        for (int last = count(items) - 1; last > 0; --last) {
            std::swap(items[last], items[below(last + 1)]);
        }
    }

private:
    std::uint64_t state_;
};

}  // namespace rerail
