#pragma once

#include <array>
#include <compare>
#include <cstdint>

namespace rerail {

constexpr int kMaxLevels = 8;

// One figure for each objective level, compared lexicographically.
struct Cost {
    std::array<std::int64_t, kMaxLevels> levels{};

    // Worse than the cost of any schedule.
    static Cost infinite() {
        Cost cost;
        cost.levels[0] = std::int64_t{1} << 62;
        return cost;
    }

    Cost& operator+=(const Cost& other) {
        for (int level = 0; level < kMaxLevels; ++level) levels[level] += other.levels[level];
        return *this;
    }

    Cost& operator-=(const Cost& other) {
        for (int level = 0; level < kMaxLevels; ++level) levels[level] -= other.levels[level];
        return *this;
    }

    friend Cost operator+(Cost left, const Cost& right) { return left += right; }
    friend Cost operator-(Cost left, const Cost& right) { return left -= right; }
    friend auto operator<=>(const Cost&, const Cost&) = default;
};

}  // namespace rerail
