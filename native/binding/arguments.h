#pragma once

#include <napi.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <new>
#include <stdexcept>
#include <string>
#include <type_traits>
#include <vector>

// Checked access to what JavaScript passes. Each failure throws an error that names the argument.

namespace decitrack {

inline constexpr int32_t kMaxCount = 1 << 30;

inline int32_t CountOf(const Napi::Value& value, const char* name, int32_t most = kMaxCount) {
  const double count = value.IsNumber() ? value.As<Napi::Number>().DoubleValue() : -1;
  if (!(count >= 0 && count <= most) || count != static_cast<int32_t>(count)) {
    throw Napi::RangeError::New(
        value.Env(),
        std::string(name) + " must be a whole number from 0 to " + std::to_string(most));
  }
  return static_cast<int32_t>(count);
}

template <class T>
struct Elements {
  T* data;
  size_t size;
};

// The elements of an Int32Array or Float64Array, which are valid until JavaScript next runs.
template <class T>
Elements<T> ElementsOf(const Napi::Value& value, const char* name, size_t leastSize = 0) {
  constexpr bool kIsDouble = std::is_same_v<std::remove_const_t<T>, double>;
  napi_typedarray_type type{};
  size_t size = 0;
  void* data = nullptr;
  if (napi_get_typedarray_info(value.Env(), value, &type, &size, &data, nullptr, nullptr) !=
          napi_ok ||
      type != (kIsDouble ? napi_float64_array : napi_int32_array) || size < leastSize) {
    throw Napi::TypeError::New(value.Env(), std::string(name) + " must be " +
                                                (kIsDouble ? "a Float64Array" : "an Int32Array") +
                                                " of at least " + std::to_string(leastSize) +
                                                " elements");
  }
  return {static_cast<T*>(data), size};
}

// A typed array that is kept between calls. It must lie on a SharedArrayBuffer, the one kind of
// buffer that can be neither detached nor shrunk.
template <class T>
class SharedView {
 public:
  SharedView(const Napi::Value& views, const char* name, size_t leastSize) {
    if (!views.IsObject()) throw Napi::TypeError::New(views.Env(), "views must be an object");
    const Napi::Value view = views.As<Napi::Object>().Get(name);
    data_ = ElementsOf<T>(view, name, leastSize).data;
    napi_value buffer = nullptr;
    napi_get_typedarray_info(view.Env(), view, nullptr, nullptr, nullptr, &buffer, nullptr);
    if (Napi::Value(view.Env(), buffer).IsArrayBuffer()) {
      throw Napi::TypeError::New(view.Env(), std::string(name) + " must be on a SharedArrayBuffer");
    }
    keepAlive_ = Napi::Persistent(view.As<Napi::Object>());
  }

  T* data() const { return data_; }
  T& operator[](size_t index) const { return data_[index]; }

 private:
  T* data_;
  Napi::ObjectReference keepAlive_;
};

template <class T>
Napi::TypedArrayOf<T> TypedArrayOf(Napi::Env env, const std::vector<T>& values) {
  auto array = Napi::TypedArrayOf<T>::New(env, values.size());
  std::copy(values.begin(), values.end(), array.Data());
  return array;
}

// Runs `call`, and turns what the solvers throw into a RangeError.
template <class Call>
Napi::Value Guarded(Napi::Env env, Call call) {
  try {
    return call();
  } catch (const std::invalid_argument& error) {
    throw Napi::RangeError::New(env, error.what());
  } catch (const std::bad_alloc&) {
    throw Napi::RangeError::New(env, "there is not enough memory for a problem of this size");
  }
}

}  // namespace decitrack
