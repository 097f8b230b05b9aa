// Arithmetic that reads the same on a double and on a SIMD vector of them, so that each formula is
// written once. Like every "-inl" header, Highway includes it once for each instruction set.
#if defined(PMSURVEY_NUMERICS_PACK_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PMSURVEY_NUMERICS_PACK_INL
#undef PMSURVEY_NUMERICS_PACK_INL
#else
#define PMSURVEY_NUMERICS_PACK_INL
#endif

#include <hwy/highway.h>
// Highway's own header must come first.
#include <hwy/contrib/math/math-inl.h>

#include <array>
#include <cmath>
#include <cstddef>

#include "pmsurvey/numerics/columns.hpp"
#include "pmsurvey/numerics/vector.hpp"

HWY_BEFORE_NAMESPACE();
namespace pmsurvey::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
using numerics::Column;
using numerics::node_count;
using std::abs;
using std::log;
using std::sqrt;

using Tag = hn::CappedTag<double, 8>;
using Mask = hn::Mask<Tag>;
inline constexpr std::size_t lanes = hn::MaxLanes(Tag());

/// As many doubles as one register holds. A double converts to it by filling every lane.
struct Pack {
  Pack() = default;
  HWY_INLINE Pack(double value) : raw(hn::Set(Tag(), value)) {}  // NOLINT(*-explicit-*)
  HWY_INLINE explicit Pack(hn::Vec<Tag> value) : raw(value) {}

  hn::Vec<Tag> raw;
};

HWY_INLINE Pack load(const double* from) { return Pack(hn::LoadU(Tag(), from)); }
HWY_INLINE void store(Pack a, double* to) { hn::StoreU(a.raw, Tag(), to); }
HWY_INLINE Pack operator+(Pack a, Pack b) { return Pack(hn::Add(a.raw, b.raw)); }
HWY_INLINE Pack operator-(Pack a, Pack b) { return Pack(hn::Sub(a.raw, b.raw)); }
HWY_INLINE Pack operator*(Pack a, Pack b) { return Pack(hn::Mul(a.raw, b.raw)); }
HWY_INLINE Pack operator/(Pack a, Pack b) { return Pack(hn::Div(a.raw, b.raw)); }
HWY_INLINE Pack operator-(Pack a) { return Pack(hn::Neg(a.raw)); }
HWY_INLINE Mask operator<=(Pack a, Pack b) { return hn::Le(a.raw, b.raw); }
HWY_INLINE Pack abs(Pack a) { return Pack(hn::Abs(a.raw)); }
HWY_INLINE Pack sqrt(Pack a) { return Pack(hn::Sqrt(a.raw)); }
HWY_INLINE Pack log(Pack a) { return Pack(hn::Log(Tag(), a.raw)); }
HWY_INLINE bool all(Mask mask) { return hn::AllTrue(Tag(), mask); }
HWY_INLINE double sum(Pack a) { return hn::GetLane(hn::SumOfLanes(Tag(), a.raw)); }
HWY_INLINE Pack select(Mask mask, Pack yes, Pack no) {
  return Pack(hn::IfThenElse(mask, yes.raw, no.raw));
}

/// A vector of space with two or three components, each a double or a Pack.
template <class T, std::size_t N>
struct Vec {
  using Scalar = T;
  std::array<T, N> part;

  HWY_INLINE T& operator[](std::size_t axis) { return part[axis]; }
  HWY_INLINE const T& operator[](std::size_t axis) const { return part[axis]; }
};

HWY_INLINE Vec<double, 3> components_of(const numerics::Vector3& a) { return {{a.x, a.y, a.z}}; }

template <class T, std::size_t N>
HWY_INLINE Vec<T, N> operator+(const Vec<T, N>& a, const Vec<T, N>& b) {
  if constexpr (N == 2) {
    return {{a[0] + b[0], a[1] + b[1]}};
  } else {
    return {{a[0] + b[0], a[1] + b[1], a[2] + b[2]}};
  }
}

template <class T, std::size_t N>
HWY_INLINE Vec<T, N> operator-(const Vec<T, N>& a, const Vec<T, N>& b) {
  if constexpr (N == 2) {
    return {{a[0] - b[0], a[1] - b[1]}};
  } else {
    return {{a[0] - b[0], a[1] - b[1], a[2] - b[2]}};
  }
}

template <class T, std::size_t N>
HWY_INLINE Vec<T, N> operator*(const typename Vec<T, N>::Scalar& s, const Vec<T, N>& a) {
  if constexpr (N == 2) {
    return {{s * a[0], s * a[1]}};
  } else {
    return {{s * a[0], s * a[1], s * a[2]}};
  }
}

template <class T, std::size_t N>
HWY_INLINE T dot(const Vec<T, N>& a, const Vec<T, N>& b) {
  if constexpr (N == 2) {
    return a[0] * b[0] + a[1] * b[1];
  } else {
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
  }
}

template <std::size_t N>
HWY_INLINE Vec<Pack, N> select(Mask mask, const Vec<Pack, N>& yes, Vec<Pack, N> no) {
  for (std::size_t axis = 0; axis < N; ++axis) {
    no[axis] = select(mask, yes[axis], no[axis]);
  }
  return no;
}

/// A complex number whose parts are doubles or Packs.
template <class T>
struct Complex {
  using Scalar = T;
  T re;
  T im;
};

template <class T>
HWY_INLINE Complex<T> operator+(const Complex<T>& a, const Complex<T>& b) {
  return {a.re + b.re, a.im + b.im};
}
template <class T>
HWY_INLINE Complex<T> operator-(const Complex<T>& a, const Complex<T>& b) {
  return {a.re - b.re, a.im - b.im};
}
template <class T>
HWY_INLINE Complex<T> operator*(const Complex<T>& a, const Complex<T>& b) {
  return {a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re};
}
template <class T>
HWY_INLINE Complex<T> operator*(const typename Complex<T>::Scalar& s, const Complex<T>& a) {
  return {s * a.re, s * a.im};
}
template <class T>
HWY_INLINE Complex<T> square(const Complex<T>& a) {
  return {a.re * a.re - a.im * a.im, (a.re + a.re) * a.im};
}

/// out[r] = sum_{k < depth} left(first + r, k) right[k] for r < Rows, with the sums in registers.
template <std::size_t Rows, class Left, class Right, class Out>
HWY_INLINE void multiply_rows(const Left& left, std::size_t first, std::size_t depth,
                              const Right& right, const Out& out, numerics::Write write) {
  for (std::size_t node = 0; node < node_count; node += 2 * lanes) {
    std::array<Pack, Rows> low;
    std::array<Pack, Rows> high;
    for (std::size_t r = 0; r < Rows; ++r) {
      const bool add = write == numerics::Write::add;
      low[r] = add ? load(&out[first + r][node]) : Pack(0.0);
      high[r] = add ? load(&out[first + r][node + lanes]) : Pack(0.0);
    }
    for (std::size_t k = 0; k < depth; ++k) {
      const Pack right_low = load(&right[k][node]);
      const Pack right_high = load(&right[k][node + lanes]);
      for (std::size_t r = 0; r < Rows; ++r) {
        const Pack factor = left(first + r, k);
        low[r] = low[r] + factor * right_low;
        high[r] = high[r] + factor * right_high;
      }
    }
    for (std::size_t r = 0; r < Rows; ++r) {
      store(low[r], &out[first + r][node]);
      store(high[r], &out[first + r][node + lanes]);
    }
  }
}

/// Columns seen as the rows of a matrix.
struct RowsOf {
  const Column* columns;
  HWY_INLINE double operator()(std::size_t row, std::size_t k) const { return columns[row][k]; }
};

/// numerics::transform for a few columns, inside a kernel.
template <std::size_t Count>
HWY_INLINE std::array<Column, Count> transformed(const std::array<Column, Count>& in,
                                                 const numerics::Square& map) {
  std::array<Column, Count> out;
  multiply_rows<Count>(RowsOf{in.data()}, 0, node_count, map, out.data(), numerics::Write::replace);
  return out;
}

}  // namespace pmsurvey::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
