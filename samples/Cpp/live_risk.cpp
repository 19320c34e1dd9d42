// Fits a series through the C interface, and then follows new returns with its value at risk.
//
//     bindings/c/build.sh svfast
//     g++ -std=c++17 samples/Cpp/live_risk.cpp -Isvfast/include -Lsvfast/lib -lsvfast -Wl,-rpath,"$PWD/svfast/lib" -o live_risk
#include <svfast.h>

#include <iostream>
#include <stdexcept>
#include <vector>

namespace {

void check(svfast_status status) {
    if (status != SVFAST_OK) {
        throw std::runtime_error(svfast_last_error());
    }
}

// Closes its handle when it goes out of scope.
class Handle {
public:
    Handle() = default;
    Handle(const Handle &) = delete;
    Handle &operator=(const Handle &) = delete;
    ~Handle() { svfast_close(value_); }

    operator svfast_handle() const { return value_; }
    svfast_handle *out() { return &value_; }

private:
    svfast_handle value_ = 0;
};

// Stands in for your own returns.
std::vector<double> simulate() {
    Handle simulation;
    svfast_matrix table;
    check(svfast_simulate(R"({"length": 1005, "at": {"mu": 0, "phi": 0.98, "sigma": 0.15, "rho": -0.6}})", simulation.out()));
    check(svfast_table(simulation, "returns", 0, &table));
    std::vector<double> returns(table.rows);
    for (size_t day = 0; day < table.rows; day++) {
        returns[day] = table.values[day * table.columns];
    }

    return returns;
}

void run() {
    const size_t fitted = 1000;
    const std::vector<double> returns = simulate();
    Handle data, fit, live;
    check(svfast_data(returns.data(), fitted, 1, data.out()));
    check(svfast_fit(data, R"({"model": "risk"})", nullptr, nullptr, fit.out()));
    check(svfast_filter(fit, nullptr, nullptr, nullptr, live.out()));
    for (size_t day = fitted; day < returns.size(); day++) {
        svfast_risk_measure risk;
        check(svfast_update(live, &returns[day], 1, nullptr));
        check(svfast_risk(live, nullptr, 0, 0.01, SVFAST_LONG, &risk));
        std::cout << "return " << returns[day] << ", next 1% value at risk " << risk.value_at_risk << '\n';
    }
}

}  // namespace

int main() {
    try {
        std::cout << "SvFast " << svfast_version() << " on " << svfast_instruction_set() << '\n';
        run();
        return 0;
    } catch (const std::exception &error) {
        std::cerr << "error: " << error.what() << '\n';
        return 1;
    }
}
