// A peer for golden digits: the main law on fixed links, by Boost.Odeint's Bulirsch-Stoer over MPFR.
//   boost_digits DURATION < "count, then x y vx vy for each agent, then i j for each link"
#include <boost/multiprecision/mpfr.hpp>
#include <boost/numeric/odeint.hpp>

#include <iomanip>
#include <iostream>
#include <vector>

namespace mp = boost::multiprecision;
namespace odeint = boost::numeric::odeint;
using Real = mp::number<mp::mpfr_float_backend<38, mp::allocate_stack>, mp::et_off>;
using State = std::vector<Real>;

// Odeint 1.74 takes this number for a container of itself.
template <> struct odeint::detail::extract_value_type<Real> {
    using type = Real;
};

static void solve(const char *duration)
{
    size_t count = 0;
    std::cin >> count;
    State state(4 * count);
    for (Real &value : state)
        std::cin >> value;
    std::vector<std::pair<size_t, size_t>> links;
    for (size_t i = 0, j = 0; std::cin >> i >> j;)
        links.emplace_back(4 * i, 4 * j);
    const Real contact("0.0004");
    auto rate = [&](const State &s, State &out, const Real & /* time */) {
        for (size_t k = 0; k < s.size(); k++)
            out[k] = k % 4 < 2 ? s[k + 2] : Real(0);
        for (const auto &[i, j] : links) {
            const Real gap[2] = {s[j] - s[i], s[j + 1] - s[i + 1]};
            const Real z = gap[0] * gap[0] + gap[1] * gap[1], inner = z - contact, outer = 1 - z;
            const Real pull = 2 / (outer * outer) - 2 / (inner * inner);
            for (size_t axis = 0; axis < 2; axis++) {
                const Real force = pull * gap[axis] + s[j + 2 + axis] - s[i + 2 + axis];
                out[i + 2 + axis] += force;
                out[j + 2 + axis] -= force;
            }
        }
    };
    odeint::bulirsch_stoer<State, Real> stepper(Real("1e-31"), Real("1e-31"));
    odeint::integrate_adaptive(stepper, rate, state, Real(0), Real(duration), Real("0.001"));
    for (const Real &value : state)
        std::cout << std::setprecision(36) << value << '\n';
}

int main(int argc, char **argv)
{
    try {
        solve(argc == 2 ? argv[1] : "0");
    } catch (const std::exception &failure) {
        std::cerr << failure.what() << '\n';
        return 1;
    }
    return 0;
}
