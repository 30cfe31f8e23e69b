// A block of memory holds its Lease and then the items, so that an array is four words.
#include "base/containers/array_storage.h"

#include <algorithm>
#include <cstring>
#include <new>
#include <utility>

namespace generalize {
namespace {

constexpr size_t kLeaseBytes = std::max(sizeof(Lease), alignof(std::max_align_t));
// Larger blocks save copies of short arrays, and cost memory where there are many. A block grows
// fourfold while it is small, and then doubles.
constexpr size_t kFirstBlockBytes = 48;
constexpr size_t kSmallBlockBytes = 512;
// The first touch of many megabytes is slow, so they are filled and copied in chunks of this size.
constexpr size_t kBytesBetweenPolls = size_t{1} << 16;
constexpr size_t kBytesForUnitOfWork = 4;

char* bytes_at(void* place) { return static_cast<char*>(place); }
Lease& lease_of(void* items) { return *reinterpret_cast<Lease*>(bytes_at(items) - kLeaseBytes); }

// Returns the place of the first item.
char* new_block(size_t bytes, Lease&& lease) {
  // On 32 bits the system may well grant it, and the block would be shorter than was asked.
  if (bytes >= kHopelessSize) throw std::bad_alloc();
  char* const block = bytes_at(::operator new(kLeaseBytes + bytes));
  new (block) Lease(std::move(lease));
  return block + kLeaseBytes;
}

// Each copy doubles what is filled. Padding has no value, so an item with any is not looked into.
void repeat_item(char* first, size_t bytes, const void* value, size_t item_bytes,
                 bool has_padding) {
  const auto* const item = static_cast<const char*>(value);
  size_t same = 1;
  while (!has_padding && same < item_bytes && item[same] == item[0]) ++same;
  if (same == item_bytes) {
    std::memset(first, item[0], bytes);
    return;
  }
  std::memcpy(first, item, item_bytes);
  for (size_t filled = item_bytes; filled < bytes; filled *= 2) {
    std::memcpy(first + filled, first, std::min(filled, bytes - filled));
  }
}

}  // namespace

size_t ArrayStorage::used_bytes() const { return bytes_at(end_) - bytes_at(begin_); }
size_t ArrayStorage::block_bytes() const { return bytes_at(limit_) - bytes_at(begin_); }

void ArrayStorage::poll(size_t bytes) {
  if (budget_ != nullptr) budget_->poll(bytes / kBytesForUnitOfWork);
}

void ArrayStorage::free_block(void* items) noexcept {
  Lease* const lease = &lease_of(items);
  lease->~Lease();
  ::operator delete(lease);
}

void ArrayStorage::reserve_items(size_t count, size_t item_bytes, Mover mover) {
  const size_t bytes = bytes_for(count, item_bytes);
  if (bytes <= block_bytes()) return;
  ArrayStorage larger;
  larger.budget_ = budget_;
  if (begin_ == nullptr) {
    larger.begin_ = new_block(bytes, budget_ != nullptr ? Lease(*budget_, bytes) : Lease());
  } else {
    lease_of(begin_).resize(bytes);
    larger.begin_ = new_block(bytes, Lease());
    if (mover != nullptr) {
      mover(begin_, end_, larger.begin_);
    } else {
      for (size_t done = 0; done < used_bytes(); done += kBytesBetweenPolls) {
        const size_t chunk = std::min(kBytesBetweenPolls, used_bytes() - done);
        poll(chunk);
        std::memcpy(bytes_at(larger.begin_) + done, bytes_at(begin_) + done, chunk);
      }
    }
    lease_of(larger.begin_) = std::move(lease_of(begin_));
  }
  larger.end_ = bytes_at(larger.begin_) + used_bytes();
  larger.limit_ = bytes_at(larger.begin_) + bytes;
  swap_storage(larger);
}

void ArrayStorage::grow_by(size_t count, size_t item_bytes, Mover mover) {
  const size_t used = used_bytes();
  const size_t ample = std::max(kFirstBlockBytes, (used < kSmallBlockBytes ? 4 : 2) * used);
  reserve_items(std::max(used / item_bytes + count, ample / item_bytes), item_bytes, mover);
}

void ArrayStorage::resize_bytes(size_t count, size_t item_bytes, const void* value,
                                bool has_padding) {
  const size_t bytes = bytes_for(count, item_bytes);
  if (bytes > block_bytes()) {
    reserve_items(bytes < 2 * used_bytes() ? 2 * used_bytes() / item_bytes : count, item_bytes,
                  nullptr);
  }
  while (used_bytes() < bytes) {
    size_t chunk = bytes - used_bytes();
    if (chunk > kBytesBetweenPolls) chunk = (kBytesBetweenPolls / item_bytes + 1) * item_bytes;
    chunk = std::min(chunk, bytes - used_bytes());
    poll(chunk);
    repeat_item(bytes_at(end_), chunk, value, item_bytes, has_padding);
    end_ = bytes_at(end_) + chunk;
  }
  end_ = bytes_at(begin_) + bytes;
}

void ArrayStorage::make_room_as(const ArrayStorage& other) {
  const size_t bytes = other.used_bytes();
  if (budget_ == other.budget_ && bytes <= block_bytes()) return;
  ArrayStorage room;
  room.budget_ = other.budget_;
  if (bytes > 0) {
    room.begin_ = room.end_ = new_block(bytes, Lease(lease_of(other.begin_), bytes));
    room.limit_ = bytes_at(room.begin_) + bytes;
  }
  swap_storage(room);
}

void ArrayStorage::copy_bytes(const ArrayStorage& other) {
  make_room_as(other);
  if (other.used_bytes() > 0) std::memcpy(begin_, other.begin_, other.used_bytes());
  end_ = bytes_at(begin_) + other.used_bytes();
}

void ArrayStorage::swap_storage(ArrayStorage& other) noexcept {
  std::swap(begin_, other.begin_);
  std::swap(end_, other.end_);
  std::swap(limit_, other.limit_);
  std::swap(budget_, other.budget_);
}

void ArrayStorage::leave_budget() noexcept {
  if (begin_ != nullptr) lease_of(begin_) = Lease();
  budget_ = nullptr;
}

}  // namespace generalize
