#include "packets.h"

/* CRC-16/CCITT-FALSE. Over a packet with its own CRC at the end, it comes to zero. */
static uint16_t crc16(const uint8_t *bytes, unsigned count) {
    uint16_t crc = 0xffff;
    for (unsigned i = 0; i < count; i++) {
        crc ^= (uint16_t)(bytes[i] << 8);
        for (int bit = 0; bit < 8; bit++) crc = (uint16_t)(crc << 1 ^ (crc >> 15 ? 0x1021 : 0));
    }
    return crc;
}

static bool is_good(const uint8_t *packet, unsigned length) {
    uint8_t kind = packet[0], count = packet[1];
    return kind >= RECORD_FRAMES && kind <= RECORD_END && count > 0 &&
           length == PACKET_HEADER_BYTES + record_bytes(kind, count) + PACKET_CHECK_BYTES && crc16(packet, length) == 0;
}

static bool end_packet(packet_queue *packets) {
    bool good = !packets->spoilt && !packets->escaped && is_good(packets->packet, packets->length);
    unsigned kept = good ? packets->length - PACKET_CHECK_BYTES : 0;
    if (packets->written - packets->taken + kept <= QUEUE_BYTES) {
        for (unsigned i = 0; i < kept; i++) packets->queue[packets->written++ % QUEUE_BYTES] = packets->packet[i];
    }
    packets->length = 0;
    packets->escaped = packets->spoilt = false;
    return good;
}

bool packets_receive(packet_queue *packets, uint8_t byte) {
    if (byte == SLIP_END) return end_packet(packets);
    if (packets->escaped) {
        packets->escaped = false;
        packets->spoilt |= byte != SLIP_ESCAPED_END && byte != SLIP_ESCAPED_ESCAPE;
        byte = byte == SLIP_ESCAPED_END ? SLIP_END : SLIP_ESCAPE;
    } else if (byte == SLIP_ESCAPE) {
        packets->escaped = true;
        return false;
    }
    if (packets->length < sizeof packets->packet) {
        packets->packet[packets->length++] = byte;
    } else {
        packets->spoilt = true;
    }
    return false;
}

static uint8_t take_byte(packet_queue *packets) { return packets->queue[packets->taken++ % QUEUE_BYTES]; }

record packets_take(packet_queue *packets) {
    uint8_t kind = take_byte(packets), count = take_byte(packets);
    for (uint32_t i = 0; i < record_bytes(kind, count); i++) packets->taken_data[i] = take_byte(packets);
    return (record){kind, count, packets->taken_data};
}
