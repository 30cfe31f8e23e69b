#include <gtest/gtest.h>

#include <algorithm>
#include <string>
#include <vector>

#include "base/containers/array.h"
#include "base/containers/polled.h"
#include "base/random.h"

namespace generalize {
namespace {

// Does the same random things to an Array and to a std::vector.
template <class Item>
void follow_vector(Item (*make_item)(uint32_t)) {
  Budget budget;
  Random random(1);
  for (int trial = 0; trial < 50; ++trial) {
    Array<Item> array(budget);
    std::vector<Item> vector;
    for (int change = 0; change < 60; ++change) {
      const Item item = make_item(random.below(300));
      const size_t at = random.below(static_cast<uint32_t>(vector.size() + 1));
      const size_t count = random.below(40);
      const auto offset = static_cast<std::ptrdiff_t>(at);
      switch (random.below(7)) {
        case 0:
          array.push_back(item), vector.push_back(item);
          break;
        case 1:
          array.resize(count, item), vector.resize(count, item);
          break;
        case 2:
          array.resize(count), vector.resize(count);
          break;
        case 3:
          array.insert(array.begin() + at, item), vector.insert(vector.begin() + offset, item);
          break;
        case 4:
          array.erase(array.begin() + at / 2, array.begin() + at);
          vector.erase(vector.begin() + offset / 2, vector.begin() + offset);
          break;
        case 5:
          array.append({item, item}), vector.insert(vector.end(), {item, item});
          break;
        default:
          Array<Item> copy(budget, count, item);
          copy = array;
          array = std::move(copy);
      }
      ASSERT_EQ(std::vector<Item>(array.begin(), array.end()), vector);
      ASSERT_EQ(budget.memory_used(), array.capacity() * sizeof(Item));
    }
  }
  EXPECT_EQ(budget.memory_used(), 0U);
}

TEST(Array, BehavesAsAVector) {
  follow_vector<uint32_t>([](uint32_t number) { return number; });
  follow_vector<std::string>([](uint32_t number) { return std::string(number % 40, 'a'); });
}

TEST(Array, RefusesASizeThatSaturatedUnderAnyLimit) {
  Limits limits;
  limits.memory = SIZE_MAX;
  Budget budget(limits);
  const size_t cells = cells_for(SIZE_MAX / 2, 3);
  EXPECT_FALSE(budget.fits(cells));
  EXPECT_THROW(Lease(budget, cells), OverMemoryLimit);
  EXPECT_THROW(Array<uint8_t>(budget).reserve(cells), OverMemoryLimit);
  EXPECT_THROW(Unleased<uint8_t>().reserve(cells), std::bad_alloc);
}

TEST(Array, KeepsItsItemsWhenItMayNotGrow) {
  Limits limits;
  limits.memory = 1000;
  Budget budget(limits);
  Array<uint32_t> array(budget, 200, 7);
  EXPECT_THROW(array.push_back(8), OverMemoryLimit);
  EXPECT_THROW(Unleased<uint32_t>{array}, OverMemoryLimit);
  EXPECT_EQ(array, Unleased<uint32_t>(200, 7));
  const Unleased<uint32_t> released = std::move(array).release();
  EXPECT_EQ(budget.memory_used(), 0U);
  EXPECT_EQ(released.size(), 200U);
}

TEST(Array, CanBeInterruptedWhileItFillsOrGrows) {
  struct Interrupt {};
  bool is_armed = false;
  Budget budget({}, [&] {
    if (is_armed) throw Interrupt{};
  });
  constexpr size_t kLarge = 100'001;
  Array<uint32_t> array(budget, kLarge, 0x01020304);
  is_armed = true;
  EXPECT_THROW(array.push_back(0), Interrupt);
  EXPECT_THROW(Array<uint32_t>(budget, kLarge), Interrupt);
  EXPECT_EQ(static_cast<size_t>(std::count(array.begin(), array.end(), 0x01020304U)), kLarge);
}

TEST(PolledSort, EqualsAStableSort) {
  Budget budget;
  Random random(2);
  for (uint32_t count = 0; count < 300; ++count) {
    Unleased<uint32_t> items;
    while (items.size() < count) items.push_back(random.below(1000));
    Unleased<uint32_t> expected = items;
    std::stable_sort(expected.begin(), expected.end(),
                     [](uint32_t a, uint32_t b) { return a % 16 < b % 16; });
    polled_sort(items, budget, [](uint32_t item) { return item % 16; });
    ASSERT_EQ(items, expected);
  }
}

}  // namespace
}  // namespace generalize
