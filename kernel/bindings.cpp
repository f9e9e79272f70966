// The border with Python. src/rerail/solvers/_kernel.pyi describes it.

#include <nanobind/nanobind.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/variant.h>
#include <nanobind/stl/vector.h>

#include <algorithm>
#include <tuple>

#include "detours.hpp"
#include "dispatch.hpp"
#include "first_plan.hpp"
#include "fusion.hpp"
#include "group_bound.hpp"
#include "order_search.hpp"
#include "price_bound.hpp"
#include "prover.hpp"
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

// Looks up one attribute of many objects, without making its name anew for each.
template <typename T>
class Field {
public:
    explicit Field(const char* name) : name_(nb::steal(PyUnicode_InternFromString(name))) {}
    T operator()(nb::handle object) const { return nb::cast<T>(object.attr(name_)); }

private:
    nb::object name_;
};

void read_trains(nb::handle trains, Statement& statement) {
    const Field<Seconds> min_duration("min_duration");
    const Field<std::vector<int>> successors("successors");
    const Field<Seconds> start_lb("start_lb");
    const Field<std::optional<Seconds>> start_ub("start_ub");
    const Field<nb::object> rigid("rigid");
    const Field<nb::object> uses("resources");
    const Field<nb::object> resource("resource");
    const Field<Seconds> release_time("release_time");
    const nb::dict numbers;
    for (const nb::handle train : trains) {
        auto& operations = statement.trains.emplace_back();
        for (const nb::handle stated : train) {
            operations.push_back({.min_duration = min_duration(stated),
                                  .successors = successors(stated),
                                  .start_lb = start_lb(stated),
                                  .start_ub = start_ub(stated),
                                  .rigid = static_cast<bool>(nb::bool_(rigid(stated)))});
            for (const nb::handle use : uses(stated)) {
                const nb::object name = resource(use);
                if (!numbers.contains(name)) numbers[name] = statement.resources++;
                operations.back().resources.emplace_back(nb::cast<ResourceId>(numbers[name]),
                                                         release_time(use));
            }
        }
    }
}

Statement read_problem(nb::handle problem) {
    Statement statement;
    read_trains(problem.attr("trains"), statement);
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
    statement.levels = field<int>(problem, "levels");
    return statement;
}

nb::tuple to_tuple(const Cost& cost) {
    nb::list levels;
    for (const std::int64_t level : cost.levels) levels.append(level);
    return nb::tuple(levels);
}

template <typename Search>
void bind_search(nb::module_& module, const char* name) {
    const auto run = [](Search& search, double temperature, int level, std::int64_t effort) {
        search.run({.temperature = temperature, .level = level, .effort = effort});
    };
    nb::class_<Search>(module, name)
        .def(nb::init<const Model&, const Schedule&, std::uint64_t>(), KeepsModel(), Unlocked())
        .def("restart", &Search::restart, Unlocked())
        .def("run", run, Unlocked())
        .def("best", [](const Search& search) { return search.best(); })
        .def("best_cost", [](const Search& search) { return to_tuple(search.best_cost()); });
}

Schedule schedule_from(const Model& model, const std::vector<EventTuple>& tuples) {
    std::vector<Event> events;
    events.reserve(tuples.size());
    for (const auto& [time, train, operation] : tuples) events.push_back({time, train, operation});
    return from_events(model, events);
}

std::vector<EventTuple> events_of(const Model& model, const Schedule& schedule) {
    std::vector<EventTuple> tuples;
    for (const auto& [time, train, operation] : to_events(model, schedule)) {
        tuples.emplace_back(time, train, operation);
    }
    return tuples;
}

void bind_model(nb::module_& module) {
    nb::class_<Schedule>(module, "Schedule").def_prop_ro("cost", [](const Schedule& schedule) {
        return to_tuple(schedule.cost);
    });
    nb::class_<Model>(module, "Model")
        .def("__init__",
             [](Model* model, nb::handle problem) { new (model) Model(read_problem(problem)); })
        .def_prop_ro("trains", [](const Model& model) { return model.trains.size(); })
        .def_ro("typical_step", &Model::typical_step)
        .def("schedule", &schedule_from)
        .def("events", &events_of)
        .def("count_events",
             [](const Model&, const Schedule& schedule) {
                 return std::ranges::count_if(schedule.starts,
                                              [](Instant at) { return at != kUnvisited; });
             })
        .def("count_waits", &count_waits, Unlocked())
        .def("dispatch", &dispatch, nb::arg(), nb::arg().none(), Unlocked())
        .def("insert_trains", &insert_trains, nb::arg(), nb::arg().none(), nb::arg(), nb::arg(),
             Unlocked())
        .def("fuse", &fuse, Unlocked())
        .def("without_needless_detours", &without_needless_detours, Unlocked())
        .def("without_needless_waits", &without_needless_waits, Unlocked());
}

void bind_searches(nb::module_& module) {
    bind_search<OrderSearch>(module, "OrderSearch");
    bind_search<RepairSearch>(module, "RepairSearch");
}

void bind_bounds(nb::module_& module) {
    nb::class_<Prover>(module, "Prover")
        .def(nb::init<const Model&>(), KeepsModel(), Unlocked())
        .def("pose", &Prover::pose, nb::arg(), nb::arg().none(), Unlocked())
        .def("run", &Prover::run, Unlocked())
        .def("best", [](const Prover& prover) { return prover.best(); });
    nb::class_<GroupBound>(module, "GroupBound")
        .def(nb::init<const Model&, const Schedule&>(), KeepsModel(), Unlocked())
        .def("update", &GroupBound::update, Unlocked())
        .def("run", &GroupBound::run, Unlocked())
        .def("bound", [](const GroupBound& groups) { return to_tuple(groups.bound()); });
    nb::class_<PriceBound>(module, "PriceBound")
        .def(nb::init<const Model&, const Schedule&, int>(), KeepsModel(), Unlocked())
        .def("run", &PriceBound::run, Unlocked())
        .def("bound", &PriceBound::bound);
}

}  // namespace
}  // namespace rerail

NB_MODULE(_kernel, module) {
    // Searches may still be alive in other threads when Python exits.
    nb::set_leak_warnings(false);
    rerail::bind_model(module);
    rerail::bind_searches(module);
    rerail::bind_bounds(module);
}
