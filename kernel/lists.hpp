#pragma once

#include <span>
#include <vector>

namespace rerail {

// Many short lists that never change, kept in one block of memory.
template <typename T>
class Lists {
public:
    Lists() = default;

    explicit Lists(const std::vector<std::vector<T>>& lists) {
        for (const auto& list : lists) {
            items_.insert(items_.end(), list.begin(), list.end());
            ends_.push_back(static_cast<int>(items_.size()));
        }
    }

    std::span<const T> operator[](int index) const {
        return {items_.data() + ends_[index], items_.data() + ends_[index + 1]};
    }

    // Numbers the items of all lists: this is the number of a list's first.
    [[nodiscard]] int offset(int index) const { return ends_[index]; }
    [[nodiscard]] int items() const { return ends_.back(); }

private:
    std::vector<T> items_;
    std::vector<int> ends_{0};
};

template <typename Container>
int count(const Container& items) {
    return static_cast<int>(items.size());
}

}  // namespace rerail
