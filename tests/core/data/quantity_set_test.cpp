#include "data/quantity_set.h"

#include "data/record.h"
#include "support/basics.h"

namespace buoyd::test {

TEST_CASE("the bits of given quantities keep the meaning that they have in format 4") {
  using enum Quantity;
  std::int64_t bit = 1;
  for (const Quantity quantity : {hm0_m, te_s, tp_s, tz_s, j_kw_m, eps0, theta_j_deg, d_theta}) {
    Values values;
    values.set(quantity, 1);
    values.set(output_kw, 1);
    values.set(wind_m_s, 1);
    CHECK(given_quantities(values).to_bits() == bit);
    const Values given = given_values(values, QuantitySet::from_bits(bit));
    CHECK((given[quantity] && given[wind_m_s] && !given[output_kw]));
    bit *= 2;
  }
}

TEST_CASE("every quantity has a bit of its own") {
  for (const QuantityInfo& quantity : quantities()) {
    QuantitySet set;
    set.insert(quantity.id);
    CHECK(QuantitySet::from_bits(set.to_bits()) == set);
  }
}

}  // namespace buoyd::test
