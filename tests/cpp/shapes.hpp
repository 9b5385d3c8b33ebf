// Hosts for the C++ tests.
#include <cmath>
#include <cstdlib>
#include <iostream>

#include "meshfront.hpp"

#define CHECK(condition)                                                                                               \
    ((condition) ? void() : (std::cerr << __FILE__ << ':' << __LINE__ << ": " #condition "\n", std::exit(1)))

namespace mf = meshfront;

inline const double PI = std::acos(-1.0);

// A surface over the unit square, known by its points alone. Its edges 0 to 3 run anticlockwise.
class Patch : public mf::Host {
  public:
    explicit Patch(std::function<mf::Point(double, double)> surface) : surface_(std::move(surface)) {}

    std::vector<std::vector<mf::Id>> bodies() override { return {{7}}; }
    Face face(mf::Id) override { return {{0, 1}, {0, 1}, {{{0}, {1}, {2}, {3}}}}; }
    Edge edge(mf::Id) override { return {{0, 1}}; }
    mf::Point surface_point(mf::Id, mf::Uv uv) override { return surface_(uv[0], uv[1]); }
    mf::Point curve_point(mf::Id edge, double t) override { return surface_point(7, along(edge, t)); }

  protected:
    static mf::Uv along(mf::Id edge, double t) {
        return std::array<mf::Uv, 4>{{{t, 0}, {1, t}, {1 - t, 1}, {0, 1 - t}}}.at(static_cast<size_t>(edge));
    }

  private:
    std::function<mf::Point(double, double)> surface_;
};

inline Patch rectangle(double width, double height) {
    return Patch([=](double u, double v) { return mf::Point{width * u, height * v, 0}; });
}

// In closed form.
class Disc : public mf::Host {
  public:
    explicit Disc(double radius) : radius_(radius) {}

    std::vector<std::vector<mf::Id>> bodies() override { return {{1}}; }
    Face face(mf::Id) override { return {{-radius_, radius_}, {-radius_, radius_}, {{{1}}}}; }
    Edge edge(mf::Id) override { return {{0, 2 * PI}}; }
    mf::Point surface_point(mf::Id, mf::Uv uv) override { return {uv[0], uv[1], 0}; }
    mf::Point curve_point(mf::Id, double t) override { return {radius_ * std::cos(t), radius_ * std::sin(t), 0}; }
    std::optional<Exact> exact_surface(mf::Id) override { return Exact{MF_PLANE, {}, AXES}; }
    std::optional<Exact> exact_curve(mf::Id) override { return Exact{MF_ELLIPSE, {}, AXES, radius_, radius_}; }

  private:
    static constexpr std::array<mf::Point, 3> AXES{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
    double radius_;
};
