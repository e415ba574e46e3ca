#pragma once

#include "tps/wireless/mac.h"

namespace tps {

// The DCF's stand-in. It looks at the receiver to tell whether an RTS would be answered, and then
// sends the whole exchange as one frame. That frame takes its air time and can collide like any
// other, so losses and delays follow the load, and detailed nodes can share the channel with it.
class AbstractLink final : public Mac {
 public:
  using Mac::Mac;

 private:
  void attempt_unicast(Frame data) override;
  bool would_answer(NodeId receiver) const;
};

}  // namespace tps
