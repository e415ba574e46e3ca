#pragma once

#include "tps/kernel/substitution.h"
#include "tps/wireless/backoff.h"

namespace tps {

class Mac;

// The link, as its MAC sees it.
class MacHost {
 public:
  // The form that now holds the outgoing packet. An attempt that began before a substitution
  // finishes on the old form, which reports to this one.
  virtual Mac& active_mac() = 0;
  virtual void on_unicast(const Frame& frame, NodeId sender) = 0;
  // The MAC is free again.
  virtual void on_packet_done(Outgoing outgoing, bool given_up) = 0;

 protected:
  ~MacHost() = default;
};

struct MacContext {
  const Station& station;
  Transmitter& transmitter;
  Backoff& backoff;
  MacHost& host;
};

// How one attempt to send a packet ended.
enum class Attempt { succeeded, no_cts, data_withheld, no_ack };

// What the DCF and the abstract link have in common: one outgoing packet, broadcasts, and the rules
// for trying again. They differ in how an attempt at a unicast is played out.
class Mac : public Substitutable {
 public:
  explicit Mac(const MacContext& context);

  bool busy() const { return held_.outgoing.has_value(); }
  void send(Outgoing outgoing);
  // The back-off has ended.
  void on_access();
  void conclude(Attempt attempt);

  void hand_over(StateArchive& archive) final;
  void transfer(StateArchive& archive) override { archive(held_); }

 protected:
  // Must lead to one call of conclude() on the active form.
  virtual void attempt_unicast(Frame data) = 0;

  const MacContext& context() const { return context_; }
  const MacConfig& config() const { return config_; }
  bool needs_rts(Octets frame) const { return frame >= config_.rts_threshold; }
  Frame rts_for(const Frame& data) const;

 private:
  struct Held {
    std::optional<Outgoing> outgoing;
    std::uint32_t sequence = 0;
    // They belong to the node: as in ns-2, giving up on one leaves the other to the next packet.
    std::uint32_t short_retries = 0;
    std::uint32_t long_retries = 0;

    void transfer(StateArchive& archive) {
      archive(outgoing, sequence, short_retries, long_retries);
    }
  };

  void count_failure(std::uint32_t& retries, std::uint32_t limit);
  void try_again();
  void finish(bool given_up);

  MacContext context_;
  const MacConfig& config_;
  Held held_;
};

}  // namespace tps
