"""A plant's yearly energy as a flow chart, drawn from what each unit takes in and gives out."""

from heatfront.base.words import in_words
from heatfront.catalogue.technologies import OWN_HEAT, Exchange, Technology
from heatfront.planning.detail import ComponentCosts, PlantDetail
from heatfront.reports.charts import MUTED, WARM, Chart
from heatfront.reports.labels import facts_by_name
from heatfront.reports.sankey import Link, Node, sankey

_COLD, _POWER = "#4477AA", "#555599"
# Keys of the nodes that are not units. A technology's name has no space, so none can clash.
_MADE, _LOST, _PUMPS, _COLD_SENT = "heat made", "unit losses", "the pumps", "cold sent"
_SOLAR_DUMPED, _CONDENSED = "solar dumped", "flue gas"


def energy_chart(detail: PlantDetail) -> Chart:
    flows, parameters = detail.flows, detail.case.parameters
    units = {unit.name: unit for unit in parameters.technologies}
    facts = facts_by_name(detail.case)
    sources: dict[str, Node] = {}
    makers: dict[str, Node] = {}
    sales: dict[str, Node] = {}
    links, dumped_mwh = [], _solar_dumped_mwh(detail)
    for part in sorted(detail.components, key=_place):
        unit = units.get(part.name)
        for exchange, mwh in part.exchanged_mwh.items():
            node = _carrier_node(exchange, unit)
            mwh += dumped_mwh.get(part.name, 0) if exchange.carrier == "ambient" else 0
            key, own = f"carrier {node.label}", part.name if unit else _PUMPS
            (sales if exchange.sold else sources).setdefault(key, node)
            links.append(Link(own, key, mwh) if exchange.sold else Link(key, own, mwh))
        if unit and unit.makes == "heat":
            made_mwh = flows.output_mwh[unit.name].item()
            net_mwh = sum(-mwh if e.sold else mwh for e, mwh in part.exchanged_mwh.items())
            makers[unit.name] = Node(facts[unit.name].label, 1, unit.colour, _MADE)
            links += [
                Link(unit.name, _MADE, made_mwh),
                Link(unit.name, _LOST, net_mwh - made_mwh),
                # Fuel is counted without the heat of its steam, which a condensing unit recovers.
                Link(_CONDENSED, unit.name, made_mwh - net_mwh),
                Link(unit.name, _SOLAR_DUMPED, dumped_mwh.get(unit.name, 0)),
            ]
    sources[_CONDENSED] = Node("From flue gas", 0, MUTED)
    nodes = {
        **dict(sorted(sources.items(), key=lambda item: item[1].colour == _POWER)),
        **makers,
        **sales,
        _MADE: Node("Heat made", 2, WARM),
        _LOST: Node("Conversion losses", 2, MUTED),
        _SOLAR_DUMPED: Node("Solar heat not used", 2, MUTED),
        "heat sent": Node("Heat sent out", 3, WARM),
        "store losses": Node("Store losses", 3, MUTED),
        "heat dumped": Node("Dumped by the cooler", 3, MUTED),
    }
    links += [
        Link(_MADE, "heat sent", flows.supplied_mwh("heat").item()),
        Link(_MADE, "store losses", flows.store_loss_mwh.item()),
        Link(_MADE, "heat dumped", flows.heat_dumped_mwh.item()),
    ]
    for chiller in parameters.technologies.making("cold"):
        cold_mwh = flows.output_mwh[chiller.name].item()
        nodes[chiller.name] = Node(facts[chiller.name].short_label, 3, chiller.colour, _COLD_SENT)
        links.append(Link(chiller.name, _COLD_SENT, cold_mwh))
        for exchange, drive_mwh in flows.exchanged_mwh(chiller, parameters).items():
            if exchange.carrier == OWN_HEAT:
                links.append(Link(_MADE, chiller.name, drive_mwh.item()))
    nodes |= {_PUMPS: Node("Network pumps", 3, MUTED), _COLD_SENT: Node("Cold sent out", 4, _COLD)}
    return sankey("Energy flows in a year", nodes, links)


def _solar_dumped_mwh(detail: PlantDetail) -> dict[str, float]:
    """Several fields share it by their output."""
    flows, fields = detail.flows, detail.case.technologies.with_role("collector")
    used = {field.name: flows.output_mwh[field.name].item() for field in fields}
    dumped_mwh = flows.solar_dumped_mwh.item()
    return {name: dumped_mwh * mwh / sum(used.values()) for name, mwh in used.items() if mwh}


def _place(part: ComponentCosts) -> tuple[bool, bool]:
    """CHP goes first, beside the power sold. Electricity goes last, as it also feeds the pumps."""
    exchanges = part.exchanged_mwh
    return not any(exchange.sold for exchange in exchanges), any(map(_is_power, exchanges))


def _is_power(exchange: Exchange) -> bool:
    return exchange.carrier == "electricity" and not exchange.sold


def _carrier_node(exchange: Exchange, unit: Technology | None) -> Node:
    label = in_words(exchange.carrier)
    colour = _POWER if exchange.carrier == "electricity" or unit is None else unit.colour
    if exchange.sold:
        return Node("Power sold", 2, colour)
    if exchange.carrier == "ambient":
        label = "Sun" if unit and unit.role == "collector" else "Ambient heat"
    return Node(label, 0, colour)
