// The border with Python. src/rerail/solvers/_kernel.pyi describes it.

#include <nanobind/nanobind.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include <string>
#include <tuple>
#include <unordered_map>

#include "first_plan.hpp"
#include "repair_search.hpp"

namespace nb = nanobind;

namespace rerail {
namespace {

using Unlocked = nb::call_guard<nb::gil_scoped_release>;
using KeepsModel = nb::keep_alive<1, 2>;
using EventTuple = std::tuple<Seconds, TrainId, int>;

template <typename T>
T field(nb::handle object, const char* name) {
    return nb::cast<T>(object.attr(name));
}

Statement read_problem(nb::handle problem) {
    Statement statement;
    std::unordered_map<std::string, ResourceId> resources;
    for (const nb::handle train : problem.attr("trains")) {
        auto& operations = statement.trains.emplace_back();
        for (const nb::handle stated : train) {
            Statement::Operation& operation = operations.emplace_back();
            operation.min_duration = field<Seconds>(stated, "min_duration");
            operation.successors = field<std::vector<int>>(stated, "successors");
            operation.start_lb = field<Seconds>(stated, "start_lb");
            operation.start_ub = field<std::optional<Seconds>>(stated, "start_ub");
            operation.rigid = nb::bool_(stated.attr("rigid")).is(nb::bool_(true));
            for (const nb::handle use : stated.attr("resources")) {
                const auto named =
                    resources.try_emplace(field<std::string>(use, "resource"), count(resources));
                operation.resources.emplace_back(named.first->second,
                                                 field<Seconds>(use, "release_time"));
            }
        }
    }
    for (const nb::handle cost : problem.attr("costs")) {
        statement.terms.push_back({.train = field<int>(cost, "train"),
                                   .operation = field<int>(cost, "operation"),
                                   .threshold = field<Seconds>(cost, "threshold"),
                                   .coeff = field<std::int64_t>(cost, "coeff"),
                                   .increment = field<std::int64_t>(cost, "increment"),
                                   .level = field<int>(cost, "level")});
    }
    for (const nb::handle link : problem.attr("links")) {
        statement.links.push_back({.first_train = field<int>(link, "first_train"),
                                   .first_operation = field<int>(link, "first_operation"),
                                   .second_train = field<int>(link, "second_train"),
                                   .second_operation = field<int>(link, "second_operation"),
                                   .lag = field<Seconds>(link, "lag")});
    }
    statement.resources = count(resources);
    statement.levels = field<int>(problem, "levels");
    return statement;
}

nb::tuple to_tuple(const Cost& cost) {
    nb::list levels;
    for (const std::int64_t level : cost.levels) levels.append(level);
    return nb::tuple(levels);
}

void bind_model(nb::module_& module) {
    nb::class_<Model>(module, "Model")
        .def("__init__",
             [](Model* model, nb::handle problem) { new (model) Model(read_problem(problem)); })
        .def("schedule",
             [](const Model& model, const std::vector<EventTuple>& tuples) {
                 std::vector<Event> events;
                 events.reserve(tuples.size());
                 for (const auto& [time, train, op] : tuples) events.push_back({time, train, op});
                 return from_events(model, events);
             })
        .def("events",
             [](const Model& model, const Schedule& schedule) {
                 std::vector<EventTuple> tuples;
                 for (const auto& [time, train, op] : to_events(model, schedule)) {
                     tuples.emplace_back(time, train, op);
                 }
                 return tuples;
             })
        .def("without_needless_waits", &without_needless_waits, Unlocked());
    nb::class_<Schedule>(module, "Schedule").def_prop_ro("cost", [](const Schedule& schedule) {
        return to_tuple(schedule.cost);
    });
}

void bind_searches(nb::module_& module) {
    nb::class_<FirstPlan>(module, "FirstPlan")
        .def(nb::init<const Model&, std::vector<TrainId>, std::uint64_t>(), KeepsModel())
        .def("attempt", &FirstPlan::attempt, Unlocked());
    nb::class_<RepairSearch>(module, "RepairSearch")
        .def(nb::init<const Model&, const Schedule&, std::uint64_t>(), KeepsModel(), Unlocked())
        .def("restart", &RepairSearch::restart, Unlocked())
        .def("focus", &RepairSearch::focus)
        .def("run", [](RepairSearch& s, double t, int level, std::int64_t moves, std::int64_t effort) { return s.run({t, level, moves, effort}); }, Unlocked())
        .def("current", &RepairSearch::current)
        .def("stats", [](RepairSearch& s) { return std::vector<std::int64_t>(s.stats, s.stats + 4); })
        .def("best_cost", [](RepairSearch& s) { return to_tuple(s.best().cost); })
        .def("best", &RepairSearch::best, nb::rv_policy::copy);
}

}  // namespace
}  // namespace rerail

NB_MODULE(_kernel, module) {
    rerail::bind_model(module);
    rerail::bind_searches(module);
}
