#pragma once

#include <cstddef>
#include <memory>

namespace decitrack {

// Working memory that only grows. It is not initialised, so what is never used is never resident.
template <class T>
class Scratch {
 public:
  // Room for `size` elements. Growing loses the contents.
  T* Reserve(size_t size) {
    if (size > capacity_) {
      *this = {};
      data_.reset(new T[size]);
      capacity_ = size;
    }
    return data_.get();
  }

  T* data() const { return data_.get(); }

 private:
  std::unique_ptr<T[]> data_;
  size_t capacity_ = 0;
};

}  // namespace decitrack
