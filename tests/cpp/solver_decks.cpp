// Meshes three shells, and writes for each a CalculiX job that includes the library's deck as it is.
#include <fstream>

#include "shapes.hpp"

namespace {

// The Scordelis-Lo roof.
const double RADIUS = 25, LENGTH = 50, HALF_ANGLE = 40 * PI / 180;

mf::Point roof(double u, double v) {
    return {RADIUS * std::sin(HALF_ANGLE * (2 * u - 1)), LENGTH * v, RADIUS * std::cos(HALF_ANGLE * (2 * u - 1))};
}

class Job {
  public:
    Job(const std::string &name, mf::Host &host, double size, int order, const std::vector<mf::Point> &fixed = {})
        : file_(name + ".inp") {
        mf::Options options;
        options.set("size", size).set("order", order).set("candidates", 3).set("write.inp", "calculix");
        const mf::Geometry geometry(host, options);
        mf::Reference reference(geometry, options);
        for (const mf::Point &point : fixed) {
            reference.fix_point(point);
        }
        mf::Study study(reference, {}, options);
        study.run();
        study.write_mesh(study.selected(), name + "_mesh.inp");
        mesh_ = study.mesh(study.selected());
        file_ << "*INCLUDE, INPUT=" << name << "_mesh.inp\n";
    }

    template <typename Test> void node_set(const char *name, Test is_member) {
        const std::vector<mf::Point> nodes = mesh_.nodes();
        const std::vector<int64_t> ids = mesh_.node_ids();
        const std::vector<int32_t> kinds = mesh_.ties().kinds;
        file_ << "*NSET, NSET=" << name << '\n';
        for (size_t node = 0; node < nodes.size(); ++node) {
            if (is_member(nodes[node], kinds[node] != MF_ON_FACE)) {
                file_ << ids[node] << '\n';
            }
        }
    }

    void add(const char *cards) { file_ << cards; }

  private:
    std::ofstream file_;
    mf::Mesh mesh_;
};

void write_roof(const std::string &name, double size, int order) {
    Patch host(roof);
    const mf::Point middle = roof(1, 0.5);
    Job job(name, host, size, order, {middle});
    job.node_set("ENDS", [](mf::Point at, bool) { return std::abs(std::abs(at[1] - LENGTH / 2) - LENGTH / 2) < 1e-6; });
    job.node_set("MIDDLE", [&](mf::Point at, bool) { return std::hypot(at[0] - middle[0], at[1] - middle[1]) < 1e-3; });
    job.add("*MATERIAL, NAME=M\n*ELASTIC\n4.32e8, 0\n*DENSITY\n360\n*SHELL SECTION, ELSET=PART_1, MATERIAL=M\n0.25\n"
            "*BOUNDARY\nENDS, 1, 1\nENDS, 3, 3\nMIDDLE, 2, 2\n"
            "*STEP\n*STATIC\n*DLOAD\nPART_1, GRAV, 1, 0, 0, -1\n*NODE PRINT, NSET=MIDDLE\nU\n*END STEP\n");
}

// Of steel, 2 mm thick, in N, mm, t and s.
void write_plate(const std::string &name, mf::Host &host, const char *support) {
    Job job(name, host, 25, 2);
    job.node_set("RIM", [](mf::Point, bool is_on_rim) { return is_on_rim; });
    job.add(
        "*MATERIAL, NAME=M\n*ELASTIC\n210000, 0.3\n*DENSITY\n7.85e-9\n*SHELL SECTION, ELSET=PART_1, MATERIAL=M\n2\n");
    job.add(support);
    job.add("*STEP\n*FREQUENCY\n2\n*END STEP\n");
}

} // namespace

int main() {
    write_roof("roof", 2.5, 2);
    write_roof("linear_roof", 1, 1);
    Patch plate = rectangle(600, 400);
    write_plate("plate", plate, "*BOUNDARY\nRIM, 1, 3\n");
    Disc disc(250);
    write_plate("disc", disc, "*BOUNDARY\nRIM, 1, 3\n");
}
