// A body's state at a different time in each SIMD lane.
//
// The times in one vector nearly always share one or two panels. So each panel in question is
// evaluated in all lanes, with its coefficients broadcast, and nothing is gathered.
#if defined(PMSURVEY_WORLDLINE_LOOKUP_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PMSURVEY_WORLDLINE_LOOKUP_INL
#undef PMSURVEY_WORLDLINE_LOOKUP_INL
#else
#define PMSURVEY_WORLDLINE_LOOKUP_INL
#endif

#include "pmsurvey/numerics/detail/pack-inl.hpp"
#include "pmsurvey/worldline/worldlines.hpp"

HWY_BEFORE_NAMESPACE();
namespace pmsurvey::HWY_NAMESPACE {

/// Position, velocity and, if it was asked for, acceleration.
template <std::size_t N>
struct Motion {
  Vec<Pack, N> x;
  Vec<Pack, N> v;
  Vec<Pack, N> a;
};

/// The motion at `since` after the beginning of a panel, by Horner's rule with derivatives.
template <std::size_t N, bool Accelerate>
HWY_INLINE Motion<N> evaluate_panel(const worldline::Worldlines& lines, std::size_t panel,
                                    std::size_t body, Pack since) {
  const std::size_t terms = lines.terms();
  const double* c = lines.panel(panel, body).data();
  const double rate = 1 / lines.half_length(panel);
  const Pack s = since * rate - 1.0;
  Motion<N> m;
  for (std::size_t axis = 0; axis < N; ++axis) {
    m.x[axis] = c[axis * terms + terms - 1];
    m.v[axis] = 0.0;
    m.a[axis] = 0.0;
  }
  for (std::size_t k = terms - 1; k-- > 0;) {
    for (std::size_t axis = 0; axis < N; ++axis) {
      if constexpr (Accelerate) {
        m.a[axis] = m.a[axis] * s + m.v[axis];
      }
      m.v[axis] = m.v[axis] * s + m.x[axis];
      m.x[axis] = m.x[axis] * s + c[axis * terms + k];
    }
  }
  return {m.x, rate * m.v, (2 * rate * rate) * m.a};
}

HWY_INLINE Mask on_panel(const double* edges, std::size_t panel, double base, Pack offset) {
  return edges[panel] - base <= offset && offset <= edges[panel + 1] - base;
}

/// As look_up() below, for times that are not likely to be all on the panel of the hint.
template <std::size_t N, bool Accelerate>
HWY_NOINLINE Motion<N> look_up_across(const worldline::Worldlines& lines, std::size_t body,
                                      double base, const Pack& offset, std::size_t hint) {
  const double* edges = lines.edges().data();
  std::array<double, lanes> offsets;
  store(offset, offsets.data());
  const std::size_t last = lines.edges().size() - 2;
  Motion<N> result{};
  Mask done = first_lanes(0);
  for (std::size_t panel = hint; !all(done);) {
    const std::size_t lane = first_false(done);
    const double wanted = offsets[lane];
    if (wanted < edges[panel - (panel > 0 ? 1 : 0)] - base ||
        wanted > edges[panel + (panel < last ? 2 : 1)] - base) {
      panel = lines.locate(base + wanted);
    }
    while (panel > 0 && wanted < edges[panel] - base) {
      --panel;
    }
    while (panel < last && wanted > edges[panel + 1] - base) {
      ++panel;
    }
    const Mask found = (on_panel(edges, panel, base, offset) || first_lanes(lane + 1)) && !done;
    const Motion<N> m =
        evaluate_panel<N, Accelerate>(lines, panel, body, (base - edges[panel]) + offset);
    result = {select(found, m.x, result.x), select(found, m.v, result.v),
              Accelerate ? select(found, m.a, result.a) : result.a};
    done = done || found;
  }
  return result;
}

/// The motion of one body at the times base + offset, which are never added, so that a large base
/// costs no digits. `hint` is a likely panel. The first and last panels serve outside their ends.
template <std::size_t N, bool Accelerate>
HWY_INLINE Motion<N> look_up(const worldline::Worldlines& lines, std::size_t body, double base,
                             Pack offset, std::size_t hint) {
  const double* edges = lines.edges().data();
  if (HWY_LIKELY(all(on_panel(edges, hint, base, offset)))) {
    return evaluate_panel<N, Accelerate>(lines, hint, body, (base - edges[hint]) + offset);
  }
  return look_up_across<N, Accelerate>(lines, body, base, offset, hint);
}

}  // namespace pmsurvey::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
