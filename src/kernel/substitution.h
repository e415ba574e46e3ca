#pragma once

#include <array>
#include <concepts>
#include <functional>
#include <memory>

#include "tps/kernel/component.h"

namespace tps {

enum class Fidelity : std::uint8_t { detailed, abstract };

// A component that can give its place to a stand-in, or take the place of one.
class Substitutable : public Component {
 public:
  // Transfers what both forms of the component share. The outgoing form saves it and must forget
  // it; the incoming form loads it and goes on from there.
  virtual void hand_over(StateArchive& archive) = 0;
};

// The place of one component, filled by its detailed or its abstract form. New work goes to the
// active form. The other one lives on, to finish whatever it did not hand over.
template <std::derived_from<Substitutable> Form>
class Slot {
 public:
  using Factory = std::function<std::unique_ptr<Form>(Fidelity)>;

  Slot(Fidelity initial, Factory factory) : factory_(std::move(factory)), fidelity_(initial) {}

  Fidelity fidelity() const { return fidelity_; }
  Form& active() { return form(fidelity_); }

  // A form is constructed when it is first needed.
  Form& form(Fidelity fidelity) {
    std::unique_ptr<Form>& held = forms_[static_cast<std::size_t>(fidelity)];
    if (!held) [[unlikely]] {
      held = factory_(fidelity);
    }
    return *held;
  }

  void substitute(Fidelity incoming) {
    if (incoming == fidelity_) {
      return;
    }
    Bytes shared;
    StateArchive saving = StateArchive::saving_to(shared);
    active().hand_over(saving);
    fidelity_ = incoming;
    StateArchive loading = StateArchive::loading_from(shared);
    active().hand_over(loading);
  }

  void transfer(StateArchive& archive) {
    archive(fidelity_);
    for (const Fidelity fidelity : {Fidelity::detailed, Fidelity::abstract}) {
      bool exists = forms_[static_cast<std::size_t>(fidelity)] != nullptr;
      archive(exists);
      if (exists) {
        archive(form(fidelity));
      }
    }
  }

 private:
  std::array<std::unique_ptr<Form>, 2> forms_;
  Factory factory_;
  Fidelity fidelity_;
};

}  // namespace tps
