#include "windows/window.h"

namespace buoyd {

bool WindowNews::is_loss() const {
  const bool lost_confirmation =
      window.state == Window::State::unconfirmed && before.state != Window::State::unconfirmed;
  const bool is_gain = change == Change::grown || change == Change::confirmation;
  return change != Change::opened && (!is_gain || lost_confirmation);
}

bool WindowNews::is_for_people() const {
  return change != Change::merged && (change != Change::postponed || before.state != Window::State::unconfirmed);
}

}  // namespace buoyd
