<?xml version="1.0" encoding="utf-8"?>
<!DOCTYPE TS>
<TS version="2.1" language="es" sourcelanguage="en">
<context>
<name>WdnPressure</name>
<message>
<source>Give a fire flow above zero, or the sites of the fires.</source>
<translation>Indique un caudal de incendio mayor que cero, o los lugares de los incendios.</translation>
</message>
<message>
<source>Trying a fire at every junction</source>
<translation>Probando un incendio en cada nudo</translation>
</message>
<message>
<source>Searching for fixed-outlet areas</source>
<translation>Buscando áreas de salida fija</translation>
</message>
<message>
<source>Searching for areas of both kinds</source>
<translation>Buscando áreas de ambos tipos</translation>
</message>
<message>
<source>Replaying the written designs in EPANET</source>
<translation>Simulando en EPANET los diseños escritos</translation>
</message>
<message>
<source>Area {0} has several modulated inlets, which need joint control.</source>
<translation>El área {0} tiene varias entradas moduladas, que necesitan un control conjunto.</translation>
</message>
<message>
<source>Most cost</source>
<translation>Coste máximo</translation>
</message>
<message>
<source>{0:g} times the price of a fixed PRV</source>
<translation>{0:g} veces el precio de una VRP fija</translation>
</message>
<message>
<source>Kinds of area</source>
<translation>Tipos de área</translation>
</message>
<message>
<source>Fixed-outlet and flow-modulated</source>
<translation>De salida fija y moduladas por caudal</translation>
</message>
<message>
<source>Fixed-outlet only</source>
<translation>Solo de salida fija</translation>
</message>
<message>
<source>Method</source>
<translation>Método</translation>
</message>
<message>
<source>NSGA-II over areas (Rokstad 2021); plans replayed: {0:,}</source>
<translation>NSGA-II sobre áreas (Rokstad 2021); planes simulados: {0:,}</translation>
</message>
<message>
<source>Pressure management areas</source>
<translation>Áreas de gestión de presión</translation>
</message>
<message>
<source>Change nothing: no design was found whose saving outweighs its cost.</source>
<translation>No cambie nada: no se encontró ningún diseño cuyo ahorro supere su coste.</translation>
</message>
<message>
<source>{0}, at a cost of {1:g}; the estimate was {2:.1f}%.</source>
<translation>{0}, con un coste de {1:g}; la estimación era del {2:.1f}%.</translation>
</message>
<message>
<source>{0}, at a cost of {1:g} and with no fire capacity lost; the estimate was {2:.1f}%.</source>
<translation>{0}, con un coste de {1:g} y sin perder capacidad contra incendios; la estimación era del {2:.1f}%.</translation>
</message>
<message>
<source>The fire flow is not available today at {0} ({1}). No design makes that worse.</source>
<translation>El caudal de incendio no está disponible hoy en {0} ({1}). Ningún diseño lo empeora.</translation>
</message>
<message>
<source>junction</source>
<translation>nudo</translation>
</message>
<message>
<source>junctions</source>
<translation>nudos</translation>
</message>
<message>
<source>These lie right on a junction of several pipes, and were put in one of them: {0}. Move each onto its pipe, or give its 'link'.</source>
<translation>Estos puntos están justo en un nudo de varias tuberías, y se pusieron en una de ellas: {0}. Mueva cada uno a su tubería, o indique su 'link'.</translation>
</message>
<message>
<source>Valve</source>
<translation>Válvula</translation>
</message>
<message>
<source>Valve link</source>
<translation>Línea de válvula</translation>
</message>
<message>
<source>Demands follow this daily pattern, from midnight: {0}.</source>
<translation>Las demandas siguen este patrón diario, desde medianoche: {0}.</translation>
</message>
<message>
<source>Checking the result</source>
<translation>Comprobando el resultado</translation>
</message>
<message>
<source>Checking the values and the drawing</source>
<translation>Comprobando los valores y el dibujo</translation>
</message>
<message>
<source>EPANET was not run, because of the errors.</source>
<translation>No se ejecutó EPANET, a causa de los errores.</translation>
</message>
<message>
<source>Running the model</source>
<translation>Simulando el modelo</translation>
</message>
<message>
<source>Give an EPANET model (.inp), or node and link layers, or both.</source>
<translation>Indique un modelo de EPANET (.inp), o capas de nodos y líneas, o ambos.</translation>
</message>
<message>
<source>no fire flow</source>
<translation>ningún caudal de incendio</translation>
</message>
<message>
<source>{0}, which was taken from the designs and may be a placeholder</source>
<translation>{0}, que se tomó de los diseños y puede ser provisional</translation>
</message>
<message>
<source>Judged with a service pressure of {0}, and {1}</source>
<translation>Evaluado con una presión de servicio de {0} y {1}</translation>
</message>
<message>
<source>Design {0}</source>
<translation>Diseño {0}</translation>
</message>
<message>
<source>DESIGNS is empty. Give folders of design runs, or devices layers.</source>
<translation>DESIGNS está vacío. Indique carpetas de diseños o capas de dispositivos.</translation>
</message>
<message>
<source>its own run's</source>
<translation>los de su ejecución</translation>
</message>
<message>
<source>its own run's, with placeholders</source>
<translation>los de su ejecución, con valores provisionales</translation>
</message>
<message>
<source>Cut</source>
<translation>Corte</translation>
</message>
<message>
<source>Finding candidate positions</source>
<translation>Buscando posiciones candidatas</translation>
</message>
<message>
<source>Searching for settings</source>
<translation>Buscando consignas</translation>
</message>
<message>
<source>communities</source>
<translation>las comunidades</translation>
</message>
<message>
<source>the cuts given</source>
<translation>los cortes indicados</translation>
</message>
<message>
<source>{0}, from {1}</source>
<translation>{0}, según {1}</translation>
</message>
<message>
<source>position</source>
<translation>posición</translation>
</message>
<message>
<source>positions</source>
<translation>posiciones</translation>
</message>
<message>
<source>Window</source>
<translation>Franja</translation>
</message>
<message>
<source>Candidates</source>
<translation>Candidatos</translation>
</message>
<message>
<source>Any link</source>
<translation>Cualquier línea</translation>
</message>
<message>
<source>Most devices</source>
<translation>Máximo de dispositivos</translation>
</message>
<message>
<source>No limit</source>
<translation>Sin límite</translation>
</message>
<message>
<source>Largest step</source>
<translation>Mayor escalón</translation>
</message>
<message>
<source>Timers may shut pipes</source>
<translation>Los temporizadores pueden cerrar tuberías</translation>
</message>
<message>
<source>yes</source>
<translation>sí</translation>
</message>
<message>
<source>no</source>
<translation>no</translation>
</message>
<message>
<source>Night-time pressure management</source>
<translation>Gestión nocturna de la presión</translation>
</message>
<message>
<source>Change nothing: no design that was found pays at these prices.</source>
<translation>No cambie nada: ningún diseño encontrado es rentable con estos precios.</translation>
</message>
<message>
<source>{0} Its net present value is {1}, so alternative 0, to change nothing, pays best.</source>
<translation>{0} Su valor actual neto es {1}, así que la alternativa 0, no cambiar nada, es la más rentable.</translation>
</message>
<message>
<source>{0} Alternative {1} pays best, with a net present value of {2} against {3}.</source>
<translation>{0} La alternativa {1} es la más rentable, con un valor actual neto de {2} frente a {3}.</translation>
</message>
<message>
<source>No existing valve can be closed: the model has no throttle valve (TCV), and no layer was given.</source>
<translation>No se puede cerrar ninguna válvula existente: el modelo no tiene válvulas de regulación (TCV) y no se indicó ninguna capa.</translation>
</message>
<message>
<source>Searching for places and settings</source>
<translation>Buscando ubicaciones y consignas</translation>
</message>
<message>
<source>{0}; no further valve was found that saves more.</source>
<translation>{0}; no se encontró ninguna otra válvula que ahorre más.</translation>
</message>
<message>
<source>Most new valves</source>
<translation>Máximo de válvulas nuevas</translation>
</message>
<message>
<source>Settings</source>
<translation>Consignas</translation>
</message>
<message>
<source>link</source>
<translation>línea</translation>
</message>
<message>
<source>links</source>
<translation>líneas</translation>
</message>
<message>
<source>, none between a pump and a tank</source>
<translation>, ninguna entre una bomba y un depósito</translation>
</message>
<message>
<source>Existing valves that may be closed</source>
<translation>Válvulas existentes que se pueden cerrar</translation>
</message>
<message>
<source>{0}; layouts evaluated: {1:,}</source>
<translation>{0}; disposiciones evaluadas: {1:,}</translation>
</message>
<message>
<source>Valve location</source>
<translation>Ubicación de válvulas</translation>
</message>
<message>
<source>Alternative</source>
<translation>Alternativa</translation>
</message>
<message>
<source>Optimised for {0}. {1}</source>
<translation>Optimizadas para {0}. {1}</translation>
</message>
<message>
<source>device</source>
<translation>dispositivo</translation>
</message>
<message>
<source>devices</source>
<translation>dispositivos</translation>
</message>
<message>
<source>As given</source>
<translation>Según lo indicado</translation>
</message>
<message>
<source>Check of a design</source>
<translation>Comprobación de un diseño</translation>
</message>
<message>
<source>Meter</source>
<translation>Contador</translation>
</message>
<message>
<source>Finding the districts</source>
<translation>Buscando los sectores</translation>
</message>
<message>
<source>Searching for the valves to close</source>
<translation>Buscando las válvulas que cerrar</translation>
</message>
<message>
<source>No design was found with {0} or fewer. The fewest is {1}.</source>
<translation>No se encontró ningún diseño con {0} o menos. El mínimo es {1}.</translation>
</message>
<message>
<source>meter</source>
<translation>contador</translation>
</message>
<message>
<source>meters</source>
<translation>contadores</translation>
</message>
<message>
<source>Finding the water age</source>
<translation>Calculando la edad del agua</translation>
</message>
<message>
<source>Cuts</source>
<translation>Cortes</translation>
</message>
<message>
<source>{0}, from {1}; {2} must have a meter</source>
<translation>{0}, según {1}; {2} deben llevar contador</translation>
</message>
<message>
<source>Most meters</source>
<translation>Máximo de contadores</translation>
</message>
<message>
<source>Widest pipe closed</source>
<translation>Mayor tubería cerrada</translation>
</message>
<message>
<source>Most supply lost</source>
<translation>Máximo de suministro perdido</translation>
</message>
<message>
<source>Prices in the objective</source>
<translation>Precios del objetivo</translation>
</message>
<message>
<source>Those of Sharma et al. (2022), in Indian rupees</source>
<translation>Los de Sharma et al. (2022), en rupias indias</translation>
</message>
<message>
<source>{0}; designs evaluated: {1:,}</source>
<translation>{0}; diseños evaluados: {1:,}</translation>
</message>
<message>
<source>Mean water age on day {0} of a run (h)</source>
<translation>Edad media del agua el día {0} de una simulación (h)</translation>
</message>
<message>
<source>District metered areas</source>
<translation>Sectores hidrométricos</translation>
</message>
<message>
<source>These districts are outside the limits on length, since given cuts, pumps and existing devices stay where they are: {0}.</source>
<translation>Estos sectores quedan fuera de los límites de longitud, porque los cortes indicados, las bombas y los dispositivos existentes no se mueven: {0}.</translation>
</message>
<message>
<source>{0} with {1}</source>
<translation>{0} con {1}</translation>
</message>
<message>
<source>district</source>
<translation>sector</translation>
</message>
<message>
<source>districts</source>
<translation>sectores</translation>
</message>
<message>
<source>{0}, and no valve closed, since no valve could be tried. {1}</source>
<translation>{0}, y ninguna válvula cerrada, porque no se pudo probar ninguna. {1}</translation>
</message>
<message>
<source>{0}, and no valve closed: no closure was found that pays and keeps the service rule.</source>
<translation>{0}, y ninguna válvula cerrada: no se encontró ningún cierre que compense y cumpla la regla de servicio.</translation>
</message>
<message>
<source>closed valve</source>
<translation>válvula cerrada</translation>
</message>
<message>
<source>closed valves</source>
<translation>válvulas cerradas</translation>
</message>
<message>
<source>{0} and {1}: leakage falls by {2:.1f}% ({3:,.1f m³/day})</source>
<translation>{0} y {1}: las fugas bajan un {2:.1f}% ({3:,.1f m³/day})</translation>
</message>
<message>
<source>{0} and {1}: leakage rises by {2:.1f}% ({3:,.1f m³/day})</source>
<translation>{0} y {1}: las fugas suben un {2:.1f}% ({3:,.1f m³/day})</translation>
</message>
<message>
<source>{0}, but this misses the service rule at {1} and loses {2:.2f}% of the supply.</source>
<translation>{0}, pero se incumple la regla de servicio en {1} y se pierde el {2:.2f}% del suministro.</translation>
</message>
<message>
<source>{0:g L/s} at each junction with demand, with {1:g m} left</source>
<translation>{0:g L/s} en cada nudo con demanda, con {1:g m} de presión residual</translation>
</message>
<message>
<source>Fire sites with no number for their flow or pressure got that given for all: {0}.</source>
<translation>Los puntos de incendio sin cifra de caudal o de presión recibieron la indicada para todos: {0}.</translation>
</message>
<message>
<source>feature {0}</source>
<translation>objeto {0}</translation>
</message>
<message>
<source>Fire site</source>
<translation>Lugar de incendio</translation>
</message>
<message>
<source>it has no 'fire_flow', and no fire flow is given for all</source>
<translation>no tiene 'fire_flow', y no se indicó un caudal de incendio general</translation>
</message>
<message>
<source>its fire flow and pressure must be zero or more</source>
<translation>su caudal y su presión de incendio deben ser cero o más</translation>
</message>
<message>
<source>Up to {0:g L/s} at {1:,} junctions, with {2:g m} left by default</source>
<translation>Hasta {0:g L/s} en {1:,} nudos, con {2:g m} de presión residual por defecto</translation>
</message>
<message>
<source>the network has no node {0}</source>
<translation>la red no tiene el nodo {0}</translation>
</message>
<message>
<source>it must be one point, a polygon, or have a 'node'</source>
<translation>debe ser un punto o un polígono, o tener un 'node'</translation>
</message>
<message>
<source>it lies {0:.4g} map units from the nearest junction, further than the longest link</source>
<translation>está a {0:.4g} unidades de mapa del nudo más cercano, más que la línea más larga</translation>
</message>
<message>
<source>Reading the measurements</source>
<translation>Leyendo las mediciones</translation>
</message>
<message>
<source>Finding each night's least flow</source>
<translation>Buscando el caudal mínimo de cada noche</translation>
</message>
<message>
<source>SCHEME needs the date on which it was switched on: give CHANGE_DATE.</source>
<translation>SCHEME necesita la fecha de puesta en marcha: indique CHANGE_DATE.</translation>
</message>
<message>
<source>There is no zone {0}. The zones are {1}.</source>
<translation>No existe la zona {0}. Las zonas son {1}.</translation>
</message>
<message>
<source>No PRV was estimated for {0}. That needs the average pressure, and 'critical_pressure' or 'critical_logger' in the zone facts.</source>
<translation>No se estimó ninguna VRP para {0}. Hacen falta la presión media y 'critical_pressure' o 'critical_logger' en los datos de las zonas.</translation>
</message>
<message>
<source>'{0}' must be zero or more, not {1:g}.</source>
<translation>'{0}' debe ser cero o más, no {1:g}.</translation>
</message>
<message>
<source>The night from {0:g} to {1:g} must last between one hour and twelve.</source>
<translation>La noche de {0:g} a {1:g} debe durar entre una y doce horas.</translation>
</message>
<message>
<source>The zone facts name zones that the model does not have: {0}.</source>
<translation>Los datos de las zonas nombran zonas que el modelo no tiene: {0}.</translation>
</message>
<message>
<source>The daily pattern given was not used: the model's demands have their own.</source>
<translation>No se usó el patrón diario indicado: las demandas del modelo tienen el suyo.</translation>
</message>
<message>
<source>'{0}' cannot be {1:g}.</source>
<translation>'{0}' no puede ser {1:g}.</translation>
</message>
<message>
<source>Simulating</source>
<translation>Simulando</translation>
</message>
<message>
<source>Give a leakage coefficient, or a volume or zone targets to calibrate to, but not both.</source>
<translation>Indique un coeficiente de fugas, o bien un volumen u objetivos por zona para calibrar, pero no ambos.</translation>
</message>
<message>
<source>Only a share or a volume can be taken out of the demands, and not a coefficient.</source>
<translation>Solo una parte o un volumen se puede restar de las demandas, no un coeficiente.</translation>
</message>
<message>
<source>Calibrating the leakage</source>
<translation>Calibrando las fugas</translation>
</message>
<message>
<source>Adding zones, best first</source>
<translation>Añadiendo zonas, la mejor primero</translation>
</message>
<message>
<source>Ordering the works</source>
<translation>Ordenando las obras</translation>
</message>
<message>
<source>Of your own {0}, it fails on {1}.</source>
<translation>De sus {0}, falla en {1}.</translation>
</message>
<message>
<source>day</source>
<translation>día</translation>
</message>
<message>
<source>days</source>
<translation>días</translation>
</message>
<message>
<source>Most new PRVs</source>
<translation>Máximo de VRP nuevas</translation>
</message>
<message>
<source>As many as pay</source>
<translation>Todas las que sean rentables</translation>
</message>
<message>
<source>Time limit (min)</source>
<translation>Límite de tiempo (min)</translation>
</message>
<message>
<source>Drives and boosters allowed</source>
<translation>Variadores y grupos de presión permitidos</translation>
</message>
<message>
<source>Controllers</source>
<translation>Controladores</translation>
</message>
<message>
<source>Error in the roughness (%)</source>
<translation>Error en la rugosidad (%)</translation>
</message>
<message>
<source>Pressure management scheme</source>
<translation>Plan de gestión de presiones</translation>
</message>
<message>
<source>Set for the modelled day alone, the same devices would save about {0:.1f}% and not {1:.1f}%. So this safety costs {2} a year.</source>
<translation>Ajustados solo para el día modelado, los mismos dispositivos ahorrarían cerca del {0:.1f}% y no el {1:.1f}%. Esta seguridad cuesta, pues, {2} al año.</translation>
</message>
<message>
<source>If the model's roughness were known to be right, the same devices could be set to save about {0:.1f}% and not {1:.1f}%. So more logging is worth up to {2} a year.</source>
<translation>Si se supiera que la rugosidad del modelo es correcta, los mismos dispositivos podrían ajustarse para ahorrar cerca del {0:.1f}% y no el {1:.1f}%. Medir más vale, pues, hasta {2} al año.</translation>
</message>
<message>
<source>The fire flow of {0:g L/s} costs about {1:.1f} points of the saving in the zones that were tried. Plan again with no fire to see all that it costs.</source>
<translation>El caudal de incendio de {0:g L/s} cuesta unos {1:.1f} puntos del ahorro en las zonas probadas. Planifique de nuevo sin incendio para ver todo lo que cuesta.</translation>
</message>
<message>
<source>No scheme pays with water at {0} per m³. The best would from {1} per m³.</source>
<translation>Ningún plan es rentable con el agua a {0} por m³. El mejor lo sería desde {1} por m³.</translation>
</message>
<message>
<source>Change nothing. {0}</source>
<translation>No cambie nada. {0}</translation>
</message>
<message>
<source>It costs {0}, and its net present value is {1}.</source>
<translation>Cuesta {0}, y su valor actual neto es {1}.</translation>
</message>
<message>
<source>{0} (chosen)</source>
<translation>{0} (elegida)</translation>
</message>
<message>
<source>Alternative {0}</source>
<translation>Alternativa {0}</translation>
</message>
<message>
<source>Finding communities</source>
<translation>Buscando comunidades</translation>
</message>
<message>
<source>Searching for cuts</source>
<translation>Buscando cortes</translation>
</message>
<message>
<source>There are no isolation valves: give a layer of them, or say which links are valves.</source>
<translation>No hay válvulas de corte: indique una capa de válvulas, o qué líneas lo son.</translation>
</message>
<message>
<source>Finding the segments</source>
<translation>Buscando los segmentos</translation>
</message>
<message>
<source>No device goes in {0} of the zone, since they feed what lies beyond it. Untick SELF_CONTAINED to allow them, unless other zones are planned apart.</source>
<translation>No se pone ningún dispositivo en {0} de la zona, porque alimentan lo que hay más allá. Desmarque SELF_CONTAINED para permitirlos, salvo que otras zonas se planifiquen por separado.</translation>
</message>
<message>
<source>Running the model as it is</source>
<translation>Simulando el modelo tal como está</translation>
</message>
<message>
<source>Row chosen</source>
<translation>Fila elegida</translation>
</message>
<message>
<source>The highest net present value</source>
<translation>El mayor valor actual neto</translation>
</message>
<message>
<source>The most saved</source>
<translation>El mayor ahorro</translation>
</message>
<message>
<source>Seed and effort</source>
<translation>Semilla y esfuerzo</translation>
</message>
<message>
<source>The window's start and end must each be a clock hour from 0 to 24, not {0:g}.</source>
<translation>El inicio y el fin de la franja deben ser horas de 0 a 24, no {0:g}.</translation>
</message>
<message>
<source>all day</source>
<translation>todo el día</translation>
</message>
<message>
<source>from {0} to {1}</source>
<translation>de {0} a {1}</translation>
</message>
<message>
<source>{0} is larger than {1} MB, the most that is read.</source>
<translation>{0} supera los {1} MB, el máximo que se lee.</translation>
</message>
<message>
<source>Cannot read {0}: {1}.</source>
<translation>No se puede leer {0}: {1}.</translation>
</message>
<message>
<source>{0} is not a text file. Save it as text, in UTF-8.</source>
<translation>{0} no es un archivo de texto. Guárdelo como texto, en UTF-8.</translation>
</message>
<message>
<source>{0} is not UTF-8, so it was read as Windows-1252. If accents look wrong, save it as UTF-8.</source>
<translation>{0} no es UTF-8, así que se leyó como Windows-1252. Si los acentos se ven mal, guárdelo como UTF-8.</translation>
</message>
<message>
<source>length</source>
<translation>longitud</translation>
</message>
<message>
<source>demand</source>
<translation>demanda</translation>
</message>
<message>
<source>leakage</source>
<translation>fugas</translation>
</message>
<message>
<source>connections</source>
<translation>acometidas</translation>
</message>
<message>
<source>fixed outlet</source>
<translation>salida fija</translation>
</message>
<message>
<source>two-point</source>
<translation>dos consignas</translation>
</message>
<message>
<source>flow curve</source>
<translation>curva de caudal</translation>
</message>
<message>
<source>critical point</source>
<translation>punto crítico</translation>
</message>
<message>
<source>sources</source>
<translation>fuentes</translation>
</message>
<message>
<source>pumps</source>
<translation>bombas</translation>
</message>
<message>
<source>tank turnover</source>
<translation>renovación de los depósitos</translation>
</message>
<message>
<source>pipe speed</source>
<translation>velocidad en las tuberías</translation>
</message>
<message>
<source>water age</source>
<translation>edad del agua</translation>
</message>
<message>
<source>bursts</source>
<translation>roturas</translation>
</message>
<message>
<source>supply</source>
<translation>suministro</translation>
</message>
<message>
<source>{0} to {1} {2}</source>
<translation>{0} a {1} {2}</translation>
</message>
<message>
<source>currency units</source>
<translation>unidades monetarias</translation>
</message>
<message>
<source>Cancelled. Nothing was written.</source>
<translation>Cancelado. No se escribió nada.</translation>
</message>
<message>
<source>Cannot write {0}: {1}.</source>
<translation>No se puede escribir {0}: {1}.</translation>
</message>
<message>
<source>m³/day</source>
<translation>m³/día</translation>
</message>
<message>
<source>metres</source>
<translation>metros</translation>
</message>
<message>
<source>Design</source>
<translation>Diseño</translation>
</message>
<message>
<source>Where</source>
<translation>Dónde</translation>
</message>
<message>
<source>Customers</source>
<translation>Abonados</translation>
</message>
<message>
<source>Work pack</source>
<translation>Dosier de obra</translation>
</message>
<message>
<source>Other days</source>
<translation>Otros días</translation>
</message>
<message>
<source>Operation</source>
<translation>Explotación</translation>
</message>
<message>
<source>Fire</source>
<translation>Incendio</translation>
</message>
<message>
<source>Prices</source>
<translation>Precios</translation>
</message>
<message>
<source>Finance</source>
<translation>Finanzas</translation>
</message>
<message>
<source>Benefits</source>
<translation>Beneficios</translation>
</message>
<message>
<source>Model</source>
<translation>Modelo</translation>
</message>
<message>
<source>Search</source>
<translation>Búsqueda</translation>
</message>
<message>
<source>from {0:g} to {1:g}</source>
<translation>de {0:g} a {1:g}</translation>
</message>
<message>
<source>{0:g} or more</source>
<translation>{0:g} o más</translation>
</message>
<message>
<source>a whole number, {0}</source>
<translation>un número entero, {0}</translation>
</message>
<message>
<source>{0}: '{1}' ({2}) must be {3}, not {4}.</source>
<translation>{0}: '{1}' ({2}) debe ser {3}, no {4}.</translation>
</message>
<message>
<source>On Debian or Ubuntu run 'sudo apt install {0}'. </source>
<translation>En Debian o Ubuntu ejecute 'sudo apt install {0}'. </translation>
</message>
<message>
<source>This needs the Python package {0}, which cannot be imported ({1}). {2}Otherwise run 'python -m pip install {3}' with the Python that QGIS uses (on Windows, in the OSGeo4W Shell). Then restart QGIS.</source>
<translation>Se necesita el paquete de Python {0}, que no se puede importar ({1}). {2}Si no, ejecute 'python -m pip install {3}' con el Python que usa QGIS (en Windows, en OSGeo4W Shell). Después reinicie QGIS.</translation>
</message>
<message>
<source>{0} and {1} more</source>
<translation>{0} y {1} más</translation>
</message>
<message>
<source>{0:g} to {1:g} {2}</source>
<translation>{0:g} a {1:g} {2}</translation>
</message>
<message>
<source>Under {0:g} {1}</source>
<translation>Menos de {0:g} {1}</translation>
</message>
<message>
<source>{0:g} {1} or more</source>
<translation>{0:g} {1} o más</translation>
</message>
<message>
<source>Falls by {0:g} to {1:g} {2}</source>
<translation>Baja de {0:g} a {1:g} {2}</translation>
</message>
<message>
<source>Falls by over {0:g} {1}</source>
<translation>Baja más de {0:g} {1}</translation>
</message>
<message>
<source>About as today</source>
<translation>Casi como hoy</translation>
</message>
<message>
<source>Rises by over {0:g} {1}</source>
<translation>Sube más de {0:g} {1}</translation>
</message>
<message>
<source>'{0}' must be one of {1}, not '{2}'.</source>
<translation>'{0}' debe ser uno de {1}, no '{2}'.</translation>
</message>
<message>
<source>a customer lacks pressure</source>
<translation>a un abonado le falta presión</translation>
</message>
<message>
<source>a customer is short for longer</source>
<translation>a un abonado le falta presión más tiempo</translation>
</message>
<message>
<source>the pressure at the addresses</source>
<translation>la presión en los domicilios</translation>
</message>
<message>
<source>{0} has least to spare: {1:.2f m}</source>
<translation>{0} tiene el menor margen: {1:.2f m}</translation>
</message>
<message>
<source>{0} is short by {1:.2f m}</source>
<translation>a {0} le faltan {1:.2f m}</translation>
</message>
<message>
<source>Every address keeps its pressure, or today's lowest</source>
<translation>Cada domicilio conserva su presión, o la mínima de hoy</translation>
</message>
<message>
<source>No address that is short today is short for longer</source>
<translation>A ningún domicilio con presión insuficiente hoy le falta más tiempo</translation>
</message>
<message>
<source>Already below their required pressure at times: {0} ({1}). None will go below its lowest pressure of today, or be short for longer.</source>
<translation>Ya están a veces por debajo de su presión requerida: {0} ({1}). Ninguno bajará de su mínima de hoy, ni le faltará presión más tiempo.</translation>
</message>
<message>
<source>customer</source>
<translation>abonado</translation>
</message>
<message>
<source>customers</source>
<translation>abonados</translation>
</message>
<message>
<source>'max_pressure' (MAX_PRESSURE) must be above the service pressure and its margin.</source>
<translation>'max_pressure' (MAX_PRESSURE) debe superar la presión de servicio y su margen.</translation>
</message>
<message>
<source>fire</source>
<translation>incendio</translation>
</message>
<message>
<source>fire flow lost</source>
<translation>pierde el caudal de incendio</translation>
</message>
<message>
<source>No junction that is connected to a source has a fire flow. Give one above zero.</source>
<translation>Ningún nudo conectado a una fuente tiene caudal de incendio. Indique uno mayor que cero.</translation>
</message>
<message>
<source>{0}, on the busy day too</source>
<translation>{0}, también en el día punta</translation>
</message>
<message>
<source>{0}, at every hour. Fires tried: {1:,}; lost: {2:,}</source>
<translation>{0}, a todas horas. Incendios probados: {1:,}; perdidos: {2:,}</translation>
</message>
<message>
<source>Fire-fighting capacity</source>
<translation>Capacidad contra incendios</translation>
</message>
<message>
<source>the fire pressure</source>
<translation>la presión de incendio</translation>
</message>
<message>
<source>the pressures</source>
<translation>las presiones</translation>
</message>
<message>
<source>a burst leaves too much dry</source>
<translation>una rotura deja demasiado sin agua</translation>
</message>
<message>
<source>none leaves over {0:.3g}% more of the demand dry</source>
<translation>ninguna deja sin agua más de un {0:.3g}% adicional de la demanda</translation>
</message>
<message>
<source>A burst in any main, at the busiest step</source>
<translation>Una rotura en cualquier tubería, en el paso de más demanda</translation>
</message>
<message>
<source>a burst in {0} leaves {1:.0f}% of the demand dry, against {2:.0f}% today</source>
<translation>una rotura en {0} deja sin agua el {1:.0f}% de la demanda, frente al {2:.0f}% de hoy</translation>
</message>
<message>
<source>water too old</source>
<translation>agua demasiado vieja</translation>
</message>
<message>
<source>stagnant water</source>
<translation>agua estancada</translation>
</message>
<message>
<source>{0}, as at {1}</source>
<translation>{0}, como en {1}</translation>
</message>
<message>
<source>{0:.1f}% of the demand gets much older water than today, against a limit of {1:g}%</source>
<translation>el {0:.1f}% de la demanda recibe agua mucho más vieja que hoy, frente a un límite del {1:g}%</translation>
</message>
<message>
<source>{0:.2f}% of the demand gets stagnant water, against a limit of {1:g}%</source>
<translation>el {0:.2f}% de la demanda recibe agua estancada, frente a un límite del {1:g}%</translation>
</message>
<message>
<source>Little of the demand gets older water</source>
<translation>Poca demanda recibe agua más vieja</translation>
</message>
<message>
<source>Nobody's water becomes stagnant</source>
<translation>Nadie pasa a recibir agua estancada</translation>
</message>
<message>
<source>Water is older than the {0:g} h of MAX_AGE today at these junctions, and may get half as old again: {1}.</source>
<translation>En estos nudos el agua ya supera hoy las {0:g} h de MAX_AGE, y puede envejecer la mitad más: {1}.</translation>
</message>
<message>
<source>pipe runs too fast</source>
<translation>velocidad excesiva en una tubería</translation>
</message>
<message>
<source>pipe {0} runs at {1:.2f m/s}, against {2:.2f m/s} today and a limit of {3:.2f m/s}</source>
<translation>la tubería {0} va a {1:.2f m/s}, frente a {2:.2f m/s} hoy y un límite de {3:.2f m/s}</translation>
</message>
<message>
<source>Each pipe's speed, but for half an hour a day</source>
<translation>La velocidad de cada tubería, salvo media hora al día</translation>
</message>
<message>
<source>These pipes run faster than the {0:g m/s} of MAX_SPEED today, and may get a tenth faster: {1}.</source>
<translation>Estas tuberías ya superan hoy los {0:g m/s} de MAX_SPEED, y pueden ir una décima parte más rápido: {1}.</translation>
</message>
<message>
<source>Most change at a source (%)</source>
<translation>Cambio máximo en una fuente (%)</translation>
</message>
<message>
<source>Of its volume, its peak, or what it receives. The nodes' 'max_volume', 'max_flow' and 'min_volume' win.</source>
<translation>De su volumen, su punta o lo que recibe. Prevalecen 'max_volume', 'max_flow' y 'min_volume' de los nudos.</translation>
</message>
<message>
<source>Most time that a pump stalls (h a day)</source>
<translation>Tiempo máximo de una bomba sin caudal (h al día)</translation>
</message>
<message>
<source>Beyond today's. It then runs and delivers under 5% of its highest flow.</source>
<translation>Por encima de hoy. Entonces funciona y entrega menos del 5% de su caudal máximo.</translation>
</message>
<message>
<source>Least turnover of a tank (% a day)</source>
<translation>Renovación mínima de un depósito (% al día)</translation>
</message>
<message>
<source>Two thirds of today's is always enough.</source>
<translation>Dos tercios de la de hoy bastan siempre.</translation>
</message>
<message>
<source>Highest speed in a pipe (m/s)</source>
<translation>Velocidad máxima en una tubería (m/s)</translation>
</message>
<message>
<source>A tenth above today's is always allowed, and more for half an hour a day.</source>
<translation>Siempre se permite un décimo más que hoy, y más durante media hora al día.</translation>
</message>
<message>
<source>Highest water age (h)</source>
<translation>Edad máxima del agua (h)</translation>
</message>
<message>
<source>Half as old again as today is always allowed, and older for 2% of the demand.</source>
<translation>Siempre se permite una vez y media la edad de hoy, y más para el 2% de la demanda.</translation>
</message>
<message>
<source>Limits to lift</source>
<translation>Límites que levantar</translation>
</message>
<message>
<source>These do not limit the search. The report still says if they are broken.</source>
<translation>No limitan la búsqueda. El informe dice de todos modos si se incumplen.</translation>
</message>
<message>
<source>Most that one burst may leave dry (L/s)</source>
<translation>Lo máximo que una rotura puede dejar sin agua (L/s)</translation>
</message>
<message>
<source>The lesser of the two limits holds, unless the share is 100%.</source>
<translation>Rige el menor de los dos límites, salvo que el porcentaje sea del 100%.</translation>
</message>
<message>
<source>'{0}' ({1}) must be {2}, in {3}, not {4:g}.</source>
<translation>'{0}' ({1}) debe ser {2}, en {3}, y no {4:g}.</translation>
</message>
<message>
<source>the segment of {0}</source>
<translation>el segmento de {0}</translation>
</message>
<message>
<source>pump stalls</source>
<translation>una bomba gira sin caudal</translation>
</message>
<message>
<source>tank turns over too little</source>
<translation>un depósito se renueva demasiado poco</translation>
</message>
<message>
<source>Pumps that run and deliver next to nothing</source>
<translation>Bombas que funcionan y apenas entregan agua</translation>
</message>
<message>
<source>pump {0} stalls for {1:.1f} h a day, against {2:.1f} today and a limit of {3:.1f}</source>
<translation>la bomba {0} gira sin caudal {1:.1f} h al día, frente a {2:.1f} hoy y un límite de {3:.1f}</translation>
</message>
<message>
<source>Each tank's turnover</source>
<translation>La renovación de cada depósito</translation>
</message>
<message>
<source>tank {0} turns over {1:.0f}% a day, against {2:.0f}% today and a least of {3:.0f}%</source>
<translation>el depósito {0} renueva el {1:.0f}% al día, frente al {2:.0f}% de hoy y un mínimo del {3:.0f}%</translation>
</message>
<message>
<source>These tanks turn over less than the {0:g}% a day of MIN_TURNOVER today, and need only keep two thirds of today's: {1}.</source>
<translation>Estos depósitos ya renuevan hoy menos del {0:g}% al día de MIN_TURNOVER, y solo deben mantener dos tercios de lo de hoy: {1}.</translation>
</message>
<message>
<source>% of the demand</source>
<translation>% de la demanda</translation>
</message>
<message>
<source>EPANET cannot run today's network for a day, so sources, pumps, tanks and age were not checked.</source>
<translation>EPANET no puede simular un día de la red actual, así que no se comprobaron las fuentes, las bombas, los depósitos ni la edad.</translation>
</message>
<message>
<source>EPANET cannot run today's network for a week. Sources, pumps, tanks and age were checked over {0}.</source>
<translation>EPANET no puede simular una semana de la red actual. Las fuentes, las bombas, los depósitos y la edad se comprobaron durante {0}.</translation>
</message>
<message>
<source>source gives too much</source>
<translation>una fuente da demasiado</translation>
</message>
<message>
<source>source gives too little</source>
<translation>la fuente aporta demasiado poco</translation>
</message>
<message>
<source>source over its peak flow</source>
<translation>fuente por encima de su caudal punta</translation>
</message>
<message>
<source>reservoir receives too little</source>
<translation>un embalse recibe demasiado poco</translation>
</message>
<message>
<source>source over its own peak flow</source>
<translation>una fuente supera su propio caudal máximo</translation>
</message>
<message>
<source>Each source's volume</source>
<translation>El volumen de cada fuente</translation>
</message>
<message>
<source>source {0} gives {1:,.0f m³/day}, against {2:,.0f m³/day} today and a limit of {3:,.0f m³/day}</source>
<translation>la fuente {0} da {1:,.0f m³/day}, frente a {2:,.0f m³/day} hoy y un límite de {3:,.0f m³/day}</translation>
</message>
<message>
<source>No source falls idle</source>
<translation>Ninguna fuente queda sin uso</translation>
</message>
<message>
<source>source {0} gives {1:,.0f m³/day}, against {2:,.0f m³/day} today and a least of {3:,.0f m³/day}</source>
<translation>la fuente {0} aporta {1:,.0f m³/day}, frente a {2:,.0f m³/day} hoy y un mínimo de {3:,.0f m³/day}</translation>
</message>
<message>
<source>Each source's peak flow</source>
<translation>El caudal máximo de cada fuente</translation>
</message>
<message>
<source>source {0} peaks at {1:,.1f L/s}, against {2:,.1f L/s} today and a limit of {3:,.1f L/s}</source>
<translation>la fuente {0} alcanza {1:,.1f L/s}, frente a {2:,.1f L/s} hoy y un límite de {3:,.1f L/s}</translation>
</message>
<message>
<source>What each reservoir receives</source>
<translation>Lo que recibe cada embalse</translation>
</message>
<message>
<source>reservoir {0} receives {1:,.0f m³/day}, against {2:,.0f m³/day} today and a least of {3:,.0f m³/day}</source>
<translation>el embalse {0} recibe {1:,.0f m³/day}, frente a {2:,.0f m³/day} hoy y un mínimo de {3:,.0f m³/day}</translation>
</message>
<message>
<source>Only a reservoir has a 'max_volume', 'max_flow', 'water_cost' or daily 'min_volume'. They were ignored at: {0}.</source>
<translation>Solo un embalse tiene 'max_volume', 'max_flow', 'water_cost' o un 'min_volume' diario. Se ignoraron en: {0}.</translation>
</message>
<message>
<source>Source {0} gives {1:,.0f m³/day} today, above its 'max_volume' of {2:,.0f (m³/day)}.</source>
<translation>La fuente {0} da hoy {1:,.0f m³/day}, más que su 'max_volume' de {2:,.0f (m³/day)}.</translation>
</message>
<message>
<source>Source {0} peaks at {1:,.1f L/s} today, above its 'max_flow' of {2:,.1f (L/s)}.</source>
<translation>La fuente {0} llega hoy a {1:,.1f L/s}, más que su 'max_flow' de {2:,.1f (L/s)}.</translation>
</message>
<message>
<source>Source {0} gives {1:,.0f m³/day} today, below its 'min_volume' of {2:,.0f (m³/day)}.</source>
<translation>La fuente {0} aporta hoy {1:,.0f m³/day}, por debajo de su 'min_volume' de {2:,.0f (m³/day)}.</translation>
</message>
<message>
<source>Reservoir {0} receives {1:,.0f m³/day} today, below its 'min_volume' of {2:,.0f (m³/day)}.</source>
<translation>El embalse {0} recibe hoy {1:,.0f m³/day}, menos que su 'min_volume' de {2:,.0f (m³/day)}.</translation>
</message>
<message>
<source>{0} A design is only asked not to make that worse.</source>
<translation>{0} A un diseño solo se le pide que no lo empeore.</translation>
</message>
<message>
<source>No source gives more than its own peak flow</source>
<translation>Ninguna fuente da más que su propio caudal máximo</translation>
</message>
<message>
<source>source {0} peaks at {1:,.1f L/s}, against a limit of {2:,.1f L/s}</source>
<translation>la fuente {0} alcanza {1:,.1f L/s}, frente a un límite de {2:,.1f L/s}</translation>
</message>
<message>
<source>demand not supplied</source>
<translation>demanda no suministrada</translation>
</message>
<message>
<source>The demand that is not supplied</source>
<translation>La demanda que no se suministra</translation>
</message>
<message>
<source>{0}{1:.1f}% of the demand is not supplied, against {2:.1f}% today and a limit of {3:.1f}%</source>
<translation>{0}el {1:.1f}% de la demanda no se suministra, frente al {2:.1f}% hoy y un límite del {3:.1f}%</translation>
</message>
<message>
<source>cannot be run for a week</source>
<translation>no se puede simular una semana</translation>
</message>
<message>
<source>EPANET runs it for as long as today's network</source>
<translation>EPANET lo simula tanto tiempo como la red actual</translation>
</message>
<message>
<source>it halts within the week</source>
<translation>se detiene antes de acabar la semana</translation>
</message>
<message>
<source>Customers (addresses)</source>
<translation>Abonados (domicilios)</translation>
</message>
<message>
<source>The rule then holds for each. Optional fields: name, elevation, storeys, tap_height, service_p, sensitive.</source>
<translation>La regla se cumple entonces para cada uno. Campos opcionales: name, elevation, storeys, tap_height, service_p, sensitive.</translation>
</message>
<message>
<source>Margin above the service pressure (m)</source>
<translation>Margen sobre la presión de servicio (m)</translation>
</message>
<message>
<source>For every customer.</source>
<translation>Para cada abonado.</translation>
</message>
<message>
<source>Most pressure that anybody may lose (m)</source>
<translation>Máxima presión que alguien puede perder (m)</translation>
</message>
<message>
<source>Against today at the same time. Empty: no limit.</source>
<translation>Frente a hoy a la misma hora. Vacío: sin límite.</translation>
</message>
<message>
<source>Highest pressure (m)</source>
<translation>Presión máxima (m)</translation>
</message>
<message>
<source>Who has more today gets no more than that. Empty: no limit.</source>
<translation>Quien hoy tiene más no recibe más que eso. Vacío: sin límite.</translation>
</message>
<message>
<source>Loss that calls for a letter (m)</source>
<translation>Pérdida que exige una carta (m)</translation>
</message>
<message>
<source>Who loses more is marked, as is every sensitive customer.</source>
<translation>Se marca a quien pierde más, y a todo abonado sensible.</translation>
</message>
<message>
<source>Drop in one stage (m)</source>
<translation>Bajada en una etapa (m)</translation>
</message>
<message>
<source>The plan for the commissioning lowers each PRV by no more at once.</source>
<translation>El plan de puesta en marcha no baja cada VRP más que esto de una vez.</translation>
</message>
<message>
<source>It must hold on other days too</source>
<translation>Debe cumplirse también otros días</translation>
</message>
<message>
<source>Busy, quiet, early and late days, and with tanks a week. Off: the report still says on which it fails.</source>
<translation>Días punta, tranquilo, adelantado y retrasado y, con depósitos, una semana. Desactivado: el informe dice igualmente en cuáles falla.</translation>
</message>
<message>
<source>Error in the pipes' roughness (%)</source>
<translation>Error en la rugosidad de las tuberías (%)</translation>
</message>
<message>
<source>It must hold with pipes so much rougher, unless a calibration rules that out. 0: off.</source>
<translation>Debe cumplirse con tuberías así de más rugosas, salvo que una calibración lo descarte. 0: desactivado.</translation>
</message>
<message>
<source>Demand on a busy day (times the modelled)</source>
<translation>Demanda de un día punta (veces la modelada)</translation>
</message>
<message>
<source>The scheme must hold on that day.</source>
<translation>El plan debe cumplirse ese día.</translation>
</message>
<message>
<source>Your own days</source>
<translation>Sus propios días</translation>
</message>
<message>
<source>A row for each day, with 'day' and 'h00' to 'h23': the whole demand in multiples of the model's mean.</source>
<translation>Una fila por día, con 'day' y de 'h00' a 'h23': la demanda total en múltiplos de la media del modelo.</translation>
</message>
<message>
<source>Keep the limits on sources, pumps, tanks, speeds, age, supply and bursts</source>
<translation>Respetar los límites de fuentes, bombas, depósitos, velocidades, edad, suministro y roturas</translation>
</message>
<message>
<source>Off: they are still judged once, and the report names each fault.</source>
<translation>Desactivado: se comprueban una vez de todos modos, y el informe nombra cada fallo.</translation>
</message>
<message>
<source>Least use of a source (% of today's volume)</source>
<translation>Uso mínimo de una fuente (% del volumen de hoy)</translation>
</message>
<message>
<source>So that none falls idle. The nodes' 'min_volume' wins.</source>
<translation>Para que ninguna quede sin uso. El 'min_volume' de los nudos tiene prioridad.</translation>
</message>
<message>
<source>Most that one burst may leave dry (% of the demand)</source>
<translation>Máximo que una rotura puede dejar sin agua (% de la demanda)</translation>
</message>
<message>
<source>Beyond what the same burst does today, at the busiest step.</source>
<translation>Además de lo que la misma rotura causa hoy, en el paso de más demanda.</translation>
</message>
<message>
<source>Fire flow (L/s; {0:g} if not set)</source>
<translation>Caudal de incendio (L/s; {0:g} si no se indica)</translation>
</message>
<message>
<source>Drawn at each junction with demand in turn; 0 for none. No design is ready until you give yours. Usual for housing: UK 8, and up to 35 above two floors; Germany 13.3 to 53.3; France 16.7; Norway about 20; US about 63 (1,000 gpm). Ask your fire service.</source>
<translation>Se extrae por turno en cada nudo con demanda; 0 para ninguno. Ningún diseño está listo hasta que indique el suyo. Habitual en viviendas: Reino Unido 8, y hasta 35 con más de dos plantas; Alemania de 13.3 a 53.3; Francia 16.7; Noruega unos 20; EE. UU. unos 63 (1,000 gpm). Consulte a sus bomberos.</translation>
</message>
<message>
<source>Pressure in a fire (m)</source>
<translation>Presión en un incendio (m)</translation>
</message>
<message>
<source>Every junction with demand must keep it.</source>
<translation>Todos los nudos con demanda deben conservarla.</translation>
</message>
<message>
<source>Hydrants or land use</source>
<translation>Hidrantes o usos del suelo</translation>
</message>
<message>
<source>Fires are then only at the junction nearest each point, or at those in each polygon. The fields 'fire_flow' and 'fire_p' override the flow and pressure.</source>
<translation>Los incendios se dan entonces solo en el nudo más cercano a cada punto, o en los de cada polígono. Los campos 'fire_flow' y 'fire_p' prevalecen sobre el caudal y la presión.</translation>
</message>
<message>
<source>fails on another day</source>
<translation>falla otro día</translation>
</message>
<message>
<source>It holds on other days</source>
<translation>Se cumple otros días</translation>
</message>
<message>
<source>{0} (short by {1:.1f m})</source>
<translation>{0} (faltan {1:.1f m})</translation>
</message>
<message>
<source>It FAILS on other days: {0}.</source>
<translation>FALLA otros días: {0}.</translation>
</message>
<message>
<source>It holds on other days too: {0}.</source>
<translation>También se cumple otros días: {0}.</translation>
</message>
<message>
<source>too much pressure lost</source>
<translation>se pierde demasiada presión</translation>
</message>
<message>
<source>pressure too high</source>
<translation>presión demasiado alta</translation>
</message>
<message>
<source>the limit on the pressure lost</source>
<translation>el límite de la presión perdida</translation>
</message>
<message>
<source>{0} loses most: {1:.1f m}</source>
<translation>{0} es quien más pierde: {1:.1f m}</translation>
</message>
<message>
<source>Nobody loses over {0:g m}</source>
<translation>Nadie pierde más de {0:g m}</translation>
</message>
<message>
<source>the highest pressure</source>
<translation>la presión máxima</translation>
</message>
<message>
<source>{0} gets {1:.1f m}</source>
<translation>{0} recibe {1:.1f m}</translation>
</message>
<message>
<source>Nobody gets over {0:g m}, or today's highest</source>
<translation>Nadie recibe más de {0:g m}, o de su máxima de hoy</translation>
</message>
<message>
<source>Above the {0:g m} of MAX_PRESSURE today: {1}. None will get more than its highest of today, and the report says how many stay above.</source>
<translation>Hoy superan los {0:g m} de MAX_PRESSURE: {1}. Ninguno recibirá más que su máxima de hoy, y el informe dice cuántos siguen por encima.</translation>
</message>
<message>
<source>low pressure</source>
<translation>presión baja</translation>
</message>
<message>
<source>short for longer</source>
<translation>con déficit más tiempo</translation>
</message>
<message>
<source>the service pressure</source>
<translation>la presión de servicio</translation>
</message>
<message>
<source>The service pressure must be zero or more, not {0:g m}.</source>
<translation>La presión de servicio debe ser cero o más, no {0:g m}.</translation>
</message>
<message>
<source>Every junction keeps its service pressure, or today's lowest</source>
<translation>Cada nudo conserva su presión de servicio, o su mínima de hoy</translation>
</message>
<message>
<source>Worst shortfall: {0:.2f m}; {1:g m} is allowed</source>
<translation>Peor déficit: {0:.2f m}; se admiten {1:g m}</translation>
</message>
<message>
<source>No junction that is short today is short for longer</source>
<translation>A ningún nudo con presión insuficiente hoy le falta más tiempo</translation>
</message>
<message>
<source>Short today: {0:,}. Worst rise in the mean shortfall beyond a tenth: {1:.2f m}; {2:g m} is allowed</source>
<translation>Con déficit hoy: {0:,}. Peor aumento del déficit medio por encima de un décimo: {1:.2f m}; se admiten {2:g m}</translation>
</message>
<message>
<source>These junctions do not have the margin of {0:g m} today, and will keep what they have: {1}.</source>
<translation>Estos nudos no tienen hoy el margen de {0:g m}, y conservarán lo que tienen: {1}.</translation>
</message>
<message>
<source>Already below the service pressure at times: {0} with demand ({1}). None will go below its lowest pressure of today, or be short for longer.</source>
<translation>Ya por debajo de la presión de servicio a ratos: {0} con demanda ({1}). Ninguno bajará de su presión mínima de hoy ni tendrá déficit más tiempo.</translation>
</message>
<message>
<source>No junction with demand ever reaches the service pressure of {0:g m}: the highest pressure today is {1:.1f m}. Give a lower one.</source>
<translation>Ningún nudo con demanda alcanza nunca la presión de servicio de {0:g m}: la mayor presión de hoy es {1:.1f m}. Indique una menor.</translation>
</message>
<message>
<source>pump off its curve</source>
<translation>bomba fuera de su curva</translation>
</message>
<message>
<source>dry when a booster stops</source>
<translation>sin agua al pararse un grupo de presión</translation>
</message>
<message>
<source>pump {0} cannot lift its water at that speed</source>
<translation>la bomba {0} no puede elevar el agua a esa velocidad</translation>
</message>
<message>
<source>pump {0} runs beyond the end of its curve</source>
<translation>la bomba {0} trabaja más allá del final de su curva</translation>
</message>
<message>
<source>the pumps on their curves</source>
<translation>las bombas en sus curvas</translation>
</message>
<message>
<source>pump {0} is not between half and full speed</source>
<translation>la bomba {0} no está entre media y plena velocidad</translation>
</message>
<message>
<source>Each pump keeps to its curve, between half and full speed</source>
<translation>Cada bomba se mantiene en su curva, entre media y plena velocidad</translation>
</message>
<message>
<source>the supply in a power cut</source>
<translation>el suministro en un corte de luz</translation>
</message>
<message>
<source>With a booster's power off, its customers get water through its bypass</source>
<translation>Con un grupo de presión sin corriente, sus abonados reciben agua por su baipás</translation>
</message>
<message>
<source>the pumps' flows</source>
<translation>los caudales de las bombas</translation>
</message>
<message>
<source>beyond a real valve</source>
<translation>fuera del alcance de una válvula real</translation>
</message>
<message>
<source>valve too large</source>
<translation>válvula demasiado grande</translation>
</message>
<message>
<source>the PRVs within their range</source>
<translation>las VRP dentro de su rango</translation>
</message>
<message>
<source>Real valves can do it: speed, cavitation and timers</source>
<translation>Las válvulas reales pueden hacerlo: velocidad, cavitación y temporizadores</translation>
</message>
<message>
<source>the valve in {0} is shut by a timer</source>
<translation>un temporizador cierra la válvula de {0}</translation>
</message>
<message>
<source>a timer steps the valve in {0} by over {1:g m}</source>
<translation>un temporizador cambia la válvula de {0} más de {1:g m} de golpe</translation>
</message>
<message>
<source>the standby PRV in {0} passes water on an ordinary day</source>
<translation>la VRP de reserva en {0} deja pasar agua en un día normal</translation>
</message>
<message>
<source>the valve in {0} is too small</source>
<translation>la válvula de {0} es demasiado pequeña</translation>
</message>
<message>
<source>the valve in {0} cavitates</source>
<translation>la válvula de {0} cavita</translation>
</message>
<message>
<source>water passes the valve in {0} backwards</source>
<translation>el agua pasa al revés por la válvula de {0}</translation>
</message>
<message>
<source>No valve is too large for its flow</source>
<translation>Ninguna válvula es demasiado grande para su caudal</translation>
</message>
<message>
<source>no convergence</source>
<translation>sin convergencia</translation>
</message>
<message>
<source>cut off</source>
<translation>aislado</translation>
</message>
<message>
<source>passes water while shut</source>
<translation>deja pasar agua estando cerrada</translation>
</message>
<message>
<source>a controller does not settle</source>
<translation>un controlador no se estabiliza</translation>
</message>
<message>
<source>No junction is cut off</source>
<translation>Ningún nudo queda aislado</translation>
</message>
<message>
<source>Newly cut off: {0}</source>
<translation>Nuevos nudos aislados: {0}</translation>
</message>
<message>
<source>{0} of {1}</source>
<translation>{0} de {1}</translation>
</message>
<message>
<source>step</source>
<translation>paso</translation>
</message>
<message>
<source>steps</source>
<translation>pasos</translation>
</message>
<message>
<source>EPANET converges</source>
<translation>EPANET converge</translation>
</message>
<message>
<source>No water passes a device while it is shut</source>
<translation>No pasa agua por ningún dispositivo mientras está cerrado</translation>
</message>
<message>
<source>Greatest flow: {0:.2f L/s}</source>
<translation>Caudal máximo: {0:.2f L/s}</translation>
</message>
<message>
<source>The controllers settle</source>
<translation>Los controladores se estabilizan</translation>
</message>
<message>
<source>controllers fight</source>
<translation>los controladores se estorban</translation>
</message>
<message>
<source>{0} and {1}</source>
<translation>{0} y {1}</translation>
</message>
<message>
<source>Controllers in one zone agree, with loggers {0:g m} off and a step late</source>
<translation>Los controladores de una zona concuerdan, con registradores desviados {0:g m} y un paso de retraso</translation>
</message>
<message>
<source>No two controllers hold the same junction</source>
<translation>No hay dos controladores que regulen el mismo nudo</translation>
</message>
<message>
<source>tank ends low</source>
<translation>el depósito acaba bajo</translation>
</message>
<message>
<source>tank runs low</source>
<translation>el depósito baja demasiado</translation>
</message>
<message>
<source>the tanks' inflows</source>
<translation>los caudales de entrada a los depósitos</translation>
</message>
<message>
<source>Tanks end no lower than they start, or than today</source>
<translation>Los depósitos no acaban más bajos de lo que empiezan, o que hoy</translation>
</message>
<message>
<source>No tank runs much lower than it does on any day today</source>
<translation>Ningún depósito baja mucho más que en cualquier día de hoy</translation>
</message>
<message>
<source>There are no tanks</source>
<translation>No hay depósitos</translation>
</message>
<message>
<source>Worst: {0:.1f}% of its range lower; {1:g}% is allowed</source>
<translation>Peor caso: un {0:.1f}% de su rango más bajo; se admite un {1:g}%</translation>
</message>
<message>
<source>a flow curve has two or more rising flows in L/s, as in '5=22; 40=31.5'</source>
<translation>una curva de caudal tiene dos o más caudales crecientes en L/s, como en '5=22; 40=31.5'</translation>
</message>
<message>
<source>a critical-point controller needs the id of a junction in 'logger'</source>
<translation>un controlador de punto crítico necesita el id de un nudo en 'logger'</translation>
</message>
<message>
<source>its least outlet pressure is above its most</source>
<translation>su presión de salida mínima supera a la máxima</translation>
</message>
<message>
<source>hourly controller</source>
<translation>controlador horario</translation>
</message>
<message>
<source>flow controller</source>
<translation>controlador por caudal</translation>
</message>
<message>
<source>two-point controller</source>
<translation>controlador de dos consignas</translation>
</message>
<message>
<source>critical-point controller</source>
<translation>controlador de punto crítico</translation>
</message>
<message>
<source>'{0}' is '{1}'. Give a pressure, or clear it to have one found</source>
<translation>'{0}' es '{1}'. Indique una presión, o bórrelo para que se calcule</translation>
</message>
<message>
<source>a controller works all day. Clear 'from_hour' and 'to_hour', or give a two-point programme</source>
<translation>un controlador trabaja todo el día. Borre 'from_hour' y 'to_hour', o indique un programa de dos puntos</translation>
</message>
<message>
<source>'fire_set' must be a pressure in m, not {0:g}</source>
<translation>'fire_set' debe ser una presión en m, no {0:g}</translation>
</message>
<message>
<source>pump {0} cannot go by the clock. Clear its hours and its hourly settings</source>
<translation>la bomba {0} no puede seguir un horario. Borre sus horas y sus consignas horarias</translation>
</message>
<message>
<source>'setting' is '{0}'. Give a speed, or clear it to have one found</source>
<translation>'setting' es '{0}'. Indique una velocidad, o bórrelo para que se calcule</translation>
</message>
<message>
<source>the 'setting' of pump {0} must be above 0, as in 80 for 80% speed</source>
<translation>el 'setting' de la bomba {0} debe ser mayor que 0, como 80 para el 80% de la velocidad</translation>
</message>
<message>
<source>'{0}' lies outside its window {1}. Clear it, or widen the window</source>
<translation>'{0}' queda fuera de su franja, {1}. Vacíelo, o amplíe la franja</translation>
</message>
<message>
<source>'{0}' of a {1} must be 0 (shut) or -1 (open), not {2:g}</source>
<translation>'{0}' de un dispositivo {1} debe ser 0 (cerrada) o -1 (abierta), no {2:g}</translation>
</message>
<message>
<source>'{0}' must be a pressure in m, 0 (shut) or -1 (as today), not {1:g}</source>
<translation>'{0}' debe ser una presión en m, 0 (cerrada) o -1 (como hoy), no {1:g}</translation>
</message>
<message>
<source>'control' must be one of {0}, not '{1}'</source>
<translation>'control' debe ser uno de {0}, no '{1}'</translation>
</message>
<message>
<source>it has both a controller and '{0}'. Clear that, or 'control' and 'programme'</source>
<translation>tiene a la vez un controlador y '{0}'. Vacíe ese campo, o 'control' y 'programme'</translation>
</message>
<message>
<source>a '{0}' has no logger. Clear 'logger', or make 'control' '{1}'</source>
<translation>un '{0}' no tiene registrador. Borre 'logger', o ponga '{1}' en 'control'</translation>
</message>
<message>
<source>its logger is at '{0}', which is no junction of the network</source>
<translation>su registrador está en '{0}', que no es un nudo de la red</translation>
</message>
<message>
<source>PRV</source>
<translation>VRP</translation>
</message>
<message>
<source>shut-off valve</source>
<translation>válvula de cierre temporizado</translation>
</message>
<message>
<source>closed isolation valve</source>
<translation>válvula de corte cerrada</translation>
</message>
<message>
<source>observation point</source>
<translation>punto de observación</translation>
</message>
<message>
<source>flow meter</source>
<translation>caudalímetro</translation>
</message>
<message>
<source>pump</source>
<translation>bomba</translation>
</message>
<message>
<source>booster</source>
<translation>grupo de presión</translation>
</message>
<message>
<source>Device</source>
<translation>Dispositivo</translation>
</message>
<message>
<source>{0} was moved from link {1} to link {2}, on which it now lies.</source>
<translation>{0} se movió de la línea {1} a la línea {2}, sobre la que está ahora.</translation>
</message>
<message>
<source>{0} was put in link {1}, as its field says, but is drawn at link {2}. To move a device, clear its 'link', 'node' and 'direction'.</source>
<translation>{0} se puso en la línea {1}, como dice su campo, pero está dibujado en la línea {2}. Para mover un dispositivo, vacíe sus campos 'link', 'node' y 'direction'.</translation>
</message>
<message>
<source>Device feature {0} has a 'setting', which wins over its {1}.</source>
<translation>El dispositivo {0} tiene un 'setting', que prevalece sobre su {1}.</translation>
</message>
<message>
<source>Device feature {0} has no use for its {1}, which was ignored.</source>
<translation>El dispositivo {0} no usa su {1}, que se ignoró.</translation>
</message>
<message>
<source>A PRV's or booster's direction along its link</source>
<translation>Sentido de una VRP o un grupo de presión en su línea</translation>
</message>
<message>
<source>In the ground today</source>
<translation>Instalado hoy</translation>
</message>
<message>
<source>Window start</source>
<translation>Inicio de la franja</translation>
</message>
<message>
<source>clock hour</source>
<translation>hora del día</translation>
</message>
<message>
<source>Window end</source>
<translation>Fin de la franja</translation>
</message>
<message>
<source>Your own setting for every hour</source>
<translation>Su propia consigna para todas las horas</translation>
</message>
<message>
<source>m; a pump's speed in %</source>
<translation>m; la velocidad de una bomba en %</translation>
</message>
<message>
<source>A flow-modulated PRV's setting in a fire</source>
<translation>Consigna de una VRP modulada por caudal en un incendio</translation>
</message>
<message>
<source>Setting at {0:02d}:00</source>
<translation>Consigna a las {0:02d}:00</translation>
</message>
<message>
<source>m; 0 shut, -1 as today</source>
<translation>m; 0 cerrada, -1 como hoy</translation>
</message>
<message>
<source>Designed for a service pressure of</source>
<translation>Diseñado para una presión de servicio de</translation>
</message>
<message>
<source>Designed for a fire flow of</source>
<translation>Diseñado para un caudal de incendio de</translation>
</message>
<message>
<source>L/s; 0 is none</source>
<translation>L/s; 0 es ninguno</translation>
</message>
<message>
<source>Designed for an assumed leakage of</source>
<translation>Diseñado para unas fugas supuestas de</translation>
</message>
<message>
<source>%; 0 is the model's own</source>
<translation>%; 0 son las del modelo</translation>
</message>
<message>
<source>Designed for a busy day of</source>
<translation>Diseñado para un día punta de</translation>
</message>
<message>
<source>times the demand; 0 is no other day</source>
<translation>veces la demanda; 0 es ningún otro día</translation>
</message>
<message>
<source>A new PRV's or booster's nominal size</source>
<translation>Diámetro nominal de una VRP o un grupo de presión nuevos</translation>
</message>
<message>
<source>Kind of controller</source>
<translation>Tipo de controlador</translation>
</message>
<message>
<source>Its programme</source>
<translation>Su programa</translation>
</message>
<message>
<source>The junction of a critical-point controller's logger</source>
<translation>Nudo del registrador de un controlador de punto crítico</translation>
</message>
<message>
<source>An existing PRV's or pump's programme today</source>
<translation>Programa actual de una VRP o una bomba existentes</translation>
</message>
<message>
<source>A booster's flow at full speed</source>
<translation>Caudal de un grupo de presión a plena velocidad</translation>
</message>
<message>
<source>A booster's head at that flow</source>
<translation>Altura de un grupo de presión con ese caudal</translation>
</message>
<message>
<source>Currency</source>
<translation>Moneda</translation>
</message>
<message>
<source>The first junction behind it</source>
<translation>El primer nudo aguas abajo</translation>
</message>
<message>
<source>feature {0} is a different device in the same place</source>
<translation>el objeto {0} es un dispositivo distinto en el mismo lugar</translation>
</message>
<message>
<source>Device features {0} and {1} are the same device, and count once.</source>
<translation>Los objetos {0} y {1} son el mismo dispositivo, y cuentan una vez.</translation>
</message>
<message>
<source>it was written by a later version of WDN Pressure. Update the plugin</source>
<translation>lo escribió una versión posterior de WDN Pressure. Actualice el complemento</translation>
</message>
<message>
<source>link {0} is a pump, which cannot take a valve</source>
<translation>la línea {0} es una bomba, que no admite válvula</translation>
</message>
<message>
<source>PRV {0} does not go by the clock today, so it needs a setting for every hour</source>
<translation>la VRP {0} no va hoy por reloj, así que necesita una consigna para cada hora</translation>
</message>
<message>
<source>link {0} is no pump. Give a pump's id in 'link', or make it a {1}</source>
<translation>la línea {0} no es una bomba. Indique el id de una bomba en 'link', o cambie su tipo a {1}</translation>
</message>
<message>
<source>the speed of pump {0} cannot be set: {1}</source>
<translation>no se puede fijar la velocidad de la bomba {0}: {1}</translation>
</message>
<message>
<source>a booster goes in a pipe, and link {0} is none</source>
<translation>un grupo de presión va en una tubería, y la línea {0} no lo es</translation>
</message>
<message>
<source>a booster needs its duty at full speed: 'duty_flow' in L/s and 'duty_head' in m</source>
<translation>un grupo de presión necesita su punto de trabajo a plena velocidad: 'duty_flow' en L/s y 'duty_head' en m</translation>
</message>
<message>
<source>'size' must be a nominal size in mm, not {0:g}</source>
<translation>'size' debe ser un diámetro nominal en mm, no {0:g}</translation>
</message>
<message>
<source>'type' must be one of {0}, not '{1}'</source>
<translation>'type' debe ser uno de {0}, no '{1}'</translation>
</message>
<message>
<source>give both 'from_hour' and 'to_hour', or neither</source>
<translation>indique 'from_hour' y 'to_hour', o ninguno de los dos</translation>
</message>
<message>
<source>a {0} stays shut all day. Clear its hours, or make it a {1}</source>
<translation>un {0} queda cerrado todo el día. Borre sus horas, o conviértalo en {1}</translation>
</message>
<message>
<source>'direction' must be {0} or {1}, not '{2}'</source>
<translation>'direction' debe ser {0} o {1}, no '{2}'</translation>
</message>
<message>
<source>Device feature {0} has no direction. It was taken as a {4} in link {1} that passes water from {2} to {3}, as most flows today.</source>
<translation>El dispositivo {0} no tiene sentido de flujo. Se tomó como {4} en la línea {1} que pasa agua de {2} a {3}, como fluye hoy la mayor parte.</translation>
</message>
<message>
<source>it is closed</source>
<translation>está cerrada</translation>
</message>
<message>
<source>These PRVs start the run at the setting that their timers gave them the day before, and not at the file's: {0}.</source>
<translation>Estas VRP empiezan la simulación con la consigna que les dio su temporizador el día anterior, y no con la del archivo: {0}.</translation>
</message>
<message>
<source>The ;CONTROLLER line of valve {0} cannot be read. After the valve, it needs FLOW and pairs of a rising flow and an outlet pressure; or POINT, a junction, its target, and the least and most outlet.</source>
<translation>No se puede leer la línea ;CONTROLLER de la válvula {0}. Tras la válvula necesita FLOW y pares de caudal creciente y presión de salida; o POINT, un nudo, su objetivo, y las salidas mínima y máxima.</translation>
</message>
<message>
<source>a standby PRV needs its programme, as in 'outlet=25'</source>
<translation>una VRP de reserva necesita su programa, como en 'outlet=25'</translation>
</message>
<message>
<source>'{0}' in its programme must be a name, '=' and a pressure in m</source>
<translation>'{0}' en su programa debe ser un nombre, '=' y una presión en m</translation>
</message>
<message>
<source>standby</source>
<translation>de reserva</translation>
</message>
<message>
<source>fixed speed</source>
<translation>velocidad fija</translation>
</message>
<message>
<source>a two-point programme has two clock times, as in '06:00=35; 23:00=26'</source>
<translation>un programa de dos consignas tiene dos horas, como en '06:00=35; 23:00=26'</translation>
</message>
<message>
<source>timetable</source>
<translation>horario</translation>
</message>
<message>
<source>a timetable has two or more clock times, as in '06:00=35; 09:00=31; 23:00=26'</source>
<translation>un horario tiene dos o más horas, como en '06:00=35; 09:00=31; 23:00=26'</translation>
</message>
<message>
<source>its programme must read '{0}'</source>
<translation>su programa debe decir '{0}'</translation>
</message>
<message>
<source>it has a constant power, and no curve that says what it does at another speed</source>
<translation>tiene potencia constante, y ninguna curva que diga qué hace a otra velocidad</translation>
</message>
<message>
<source>controls switch it</source>
<translation>la accionan controles</translation>
</message>
<message>
<source>it fills {0}</source>
<translation>llena {0}</translation>
</message>
<message>
<source>its pattern switches it off at times</source>
<translation>su patrón la apaga a veces</translation>
</message>
<message>
<source>it is switched off</source>
<translation>está apagada</translation>
</message>
<message>
<source>No drive was tried on pump {0}: {1}.</source>
<translation>No se probó un variador en la bomba {0}: {1}.</translation>
</message>
<message>
<source>Cost of water (per m³)</source>
<translation>Coste del agua (por m³)</translation>
</message>
<message>
<source>For the net present value. The defaults are those of Rokstad (2021), in Norwegian kroner.</source>
<translation>Para el valor actual neto. Los valores por defecto son los de Rokstad (2021), en coronas noruegas.</translation>
</message>
<message>
<source>Upkeep (% of the capital a year)</source>
<translation>Mantenimiento (% de la inversión al año)</translation>
</message>
<message>
<source>Of every new device.</source>
<translation>De cada dispositivo nuevo.</translation>
</message>
<message>
<source>Service life (years)</source>
<translation>Vida útil (años)</translation>
</message>
<message>
<source>Devices are bought again after this time.</source>
<translation>Pasado este tiempo, los dispositivos se compran de nuevo.</translation>
</message>
<message>
<source>Horizon (years)</source>
<translation>Horizonte (años)</translation>
</message>
<message>
<source>The years that the net present value counts.</source>
<translation>Los años que cuenta el valor actual neto.</translation>
</message>
<message>
<source>Discount rate (% a year)</source>
<translation>Tasa de descuento (% anual)</translation>
</message>
<message>
<source>For the net present value.</source>
<translation>Para el valor actual neto.</translation>
</message>
<message>
<source>Water {0} per m³; upkeep {1:g}% a year; life {2:g} years; horizon {3:g} years; discount rate {4:g}%</source>
<translation>Agua a {0} por m³; mantenimiento del {1:g}% anual; vida útil de {2:g} años; horizonte de {3:g} años; tasa de descuento del {4:g}%</translation>
</message>
<message>
<source>EPANET's flows and lifts, at the model's pump efficiencies</source>
<translation>Caudales y alturas de EPANET, con los rendimientos de las bombas del modelo</translation>
</message>
<message>
<source>Pumping energy saved</source>
<translation>Energía de bombeo ahorrada</translation>
</message>
<message>
<source>Your {0:g} kg for each kWh and {1:g} kg for each m³</source>
<translation>Sus {0:g} kg por kWh y {1:g} kg por m³</translation>
</message>
<message>
<source>Carbon avoided</source>
<translation>Carbono evitado</translation>
</message>
<message>
<source>Consumption goes as pressure to the power {0:g} (Thornton et al. 2008)</source>
<translation>El consumo varía con la presión elevada a {0:g} (Thornton et al. 2008)</translation>
</message>
<message>
<source>Revenue lost with lower consumption</source>
<translation>Ingresos perdidos por el menor consumo</translation>
</message>
<message>
<source>That water is not produced</source>
<translation>Esa agua no se produce</translation>
</message>
<message>
<source>The cost of water</source>
<translation>El coste del agua</translation>
</message>
<message>
<source>What each costs beyond the usual {0:g} per m³: {1}</source>
<translation>Lo que cada una cuesta por encima de los {0:g} por m³ habituales: {1}</translation>
</message>
<message>
<source>Less water from sources with their own cost</source>
<translation>Menos agua de las fuentes con coste propio</translation>
</message>
<message>
<source>They fall by {0:g} times the cut in the highest pressure; the range is 0.7 to 2.8 (Thornton et al. 2008)</source>
<translation>Bajan {0:g} veces lo que baja la presión máxima; el rango es de 0.7 a 2.8 (Thornton et al. 2008)</translation>
</message>
<message>
<source>Bursts avoided</source>
<translation>Roturas evitadas</translation>
</message>
<message>
<source>The prices end at {0:g mm}. Wider links were priced in proportion to their diameter: {1}.</source>
<translation>Los precios terminan en {0:g mm}. Las líneas mayores se valoraron en proporción a su diámetro: {1}.</translation>
</message>
<message>
<source>water</source>
<translation>agua</translation>
</message>
<message>
<source>These have their default price, which is in kroner and was not converted to your currency: {0}.</source>
<translation>Esto tiene su precio por defecto, que está en coronas y no se ha convertido a su moneda: {0}.</translation>
</message>
<message>
<source>Service connections</source>
<translation>Acometidas</translation>
</message>
<message>
<source>Of the whole network, for the IWA's UARL and ILI.</source>
<translation>De toda la red, para el UARL y el ILI de la IWA.</translation>
</message>
<message>
<source>Service pipe for each connection (m)</source>
<translation>Tubería de servicio por acometida (m)</translation>
</message>
<message>
<source>From the property line to the meter.</source>
<translation>Desde el límite de la propiedad hasta el contador.</translation>
</message>
<message>
<source>Bursts a year</source>
<translation>Roturas al año</translation>
</message>
<message>
<source>In the whole network today. Fewer come with a lower highest pressure.</source>
<translation>En toda la red, hoy. Hay menos con una presión máxima más baja.</translation>
</message>
<message>
<source>Cost of a burst</source>
<translation>Coste de una rotura</translation>
</message>
<message>
<source>With it, the bursts avoided count in the net present value.</source>
<translation>Con él, las roturas evitadas cuentan en el valor actual neto.</translation>
</message>
<message>
<source>Price of electricity (per kWh)</source>
<translation>Precio de la electricidad (por kWh)</translation>
</message>
<message>
<source>With it, the pumping saved counts. Leave pumping out of the cost of water then. 0: the model's own price.</source>
<translation>Con él, cuenta el bombeo ahorrado. Deje entonces el bombeo fuera del coste del agua. 0: el precio del propio modelo.</translation>
</message>
<message>
<source>Carbon of electricity (kg CO₂e per kWh)</source>
<translation>Carbono de la electricidad (kg CO₂e por kWh)</translation>
</message>
<message>
<source>For the carbon avoided.</source>
<translation>Para el carbono evitado.</translation>
</message>
<message>
<source>Carbon of treatment (kg CO₂e per m³)</source>
<translation>Carbono del tratamiento (kg CO₂e por m³)</translation>
</message>
<message>
<source>Price of carbon (per tonne)</source>
<translation>Precio del carbono (por tonelada)</translation>
</message>
<message>
<source>With it, the carbon avoided counts.</source>
<translation>Con él, cuenta el carbono evitado.</translation>
</message>
<message>
<source>Tariff (per m³)</source>
<translation>Tarifa (por m³)</translation>
</message>
<message>
<source>With it, the revenue lost with lower consumption counts.</source>
<translation>Con ella, cuentan los ingresos perdidos por el menor consumo.</translation>
</message>
<message>
<source>Pressure exponent of consumption (N3)</source>
<translation>Exponente de presión del consumo (N3)</translation>
</message>
<message>
<source>For the revenue lost. Nearer zero where customers have tanks.</source>
<translation>Para los ingresos perdidos. Más cerca de cero donde los abonados tienen aljibes.</translation>
</message>
<message>
<source>The cost of a burst needs the number of bursts a year too.</source>
<translation>El coste de una rotura necesita también el número de roturas al año.</translation>
</message>
<message>
<source>The price of carbon needs the carbon of a kWh, or of a m³, too.</source>
<translation>El precio del carbono necesita también el carbono de un kWh, o de un m³.</translation>
</message>
<message>
<source>Its name, for the report. Nothing is converted. The default prices are in NOK.</source>
<translation>Su nombre, para el informe. No se convierte nada. Los precios predeterminados están en NOK.</translation>
</message>
<message>
<source>Price list</source>
<translation>Lista de precios</translation>
</message>
<message>
<source>A table with the columns 'item', 'price' and, optionally, the largest 'diameter' in mm. 'Example network' writes one to edit, with every item.</source>
<translation>Una tabla con las columnas 'item', 'price' y, si se quiere, el mayor 'diameter' en mm. 'Red de ejemplo' escribe una para editar, con todos los conceptos.</translation>
</message>
<message>
<source>not yet priced</source>
<translation>aún sin precio</translation>
</message>
<message>
<source>It pays if the works cost less than {0}.</source>
<translation>Compensa si las obras cuestan menos de {0}.</translation>
</message>
<message>
<source>It pays if water costs over {0} {1} per m³.</source>
<translation>Compensa si el agua cuesta más de {0} {1} por m³.</translation>
</message>
<message>
<source>Enter your prices to see whether that pays.</source>
<translation>Introduzca sus precios para ver si compensa.</translation>
</message>
<message>
<source>timed valve</source>
<translation>válvula temporizada</translation>
</message>
<message>
<source>boundary valve</source>
<translation>válvula frontera</translation>
</message>
<message>
<source>closing an existing valve</source>
<translation>cierre de una válvula existente</translation>
</message>
<message>
<source>drive</source>
<translation>variador</translation>
</message>
<message>
<source>Item</source>
<translation>Concepto</translation>
</message>
<message>
<source>Up to diameter</source>
<translation>Hasta el diámetro</translation>
</message>
<message>
<source>Your price</source>
<translation>Su precio</translation>
</message>
<message>
<source>Placeholder</source>
<translation>Precio provisional</translation>
</message>
<message>
<source>row {0}</source>
<translation>fila {0}</translation>
</message>
<message>
<source>it repeats the item and the diameter of an earlier row</source>
<translation>repite el elemento y el diámetro de una fila anterior</translation>
</message>
<message>
<source>Row {0} of the price list: {1}.</source>
<translation>Fila {0} de la lista de precios: {1}.</translation>
</message>
<message>
<source>The price list has no rows. It needs the columns 'item' and 'price'.</source>
<translation>La lista de precios no tiene filas. Necesita las columnas 'item' y 'price'.</translation>
</message>
<message>
<source>name the column '{0}' 'diameter', and give it in mm</source>
<translation>llame 'diameter' a la columna '{0}', y dela en mm</translation>
</message>
<message>
<source>'item' must be one of {0}, not '{1}'</source>
<translation>'item' debe ser uno de {0}, no '{1}'</translation>
</message>
<message>
<source>it needs a 'price' of zero or more</source>
<translation>necesita un 'price' de cero o más</translation>
</message>
<message>
<source>{0} is no longer a parameter. Give your prices as rows of PRICE_LIST.</source>
<translation>{0} ya no es un parámetro. Indique sus precios como filas de PRICE_LIST.</translation>
</message>
<message>
<source>No EPANET library was found. Install the plugin ZIP that includes EPANET, or the Python package owa-epanet or wntr, or name an EPANET 2.2 or 2.3 library under Settings &gt; Options &gt; Processing &gt; Providers &gt; WDN Pressure (or in {0}).{1}</source>
<translation>No se encontró la biblioteca de EPANET. Instale el ZIP del complemento que incluye EPANET, o el paquete de Python owa-epanet o wntr, o indique una biblioteca de EPANET 2.2 o 2.3 en Configuración &gt; Opciones &gt; Procesos &gt; Proveedores &gt; WDN Pressure (o en {0}).{1}</translation>
</message>
<message>
<source>The EPANET library {0} cannot be loaded. It is missing, or built for another system: {1}</source>
<translation>No se puede cargar la biblioteca de EPANET {0}. Falta, o está compilada para otro sistema: {1}</translation>
</message>
<message>
<source>{0} is not an EPANET 2.2 or 2.3 library.</source>
<translation>{0} no es una biblioteca de EPANET 2.2 o 2.3.</translation>
</message>
<message>
<source>{0} is {1}, which gets leakage wrong. Use EPANET 2.3.4 or later, or 2.2.</source>
<translation>{0} es {1}, que calcula mal las fugas. Use EPANET 2.3.4 o posterior, o 2.2.</translation>
</message>
<message>
<source>EPANET refuses the model.
{0}</source>
<translation>EPANET rechaza el modelo.
{0}</translation>
</message>
<message>
<source>Cannot write to the temporary folder: {0}</source>
<translation>No se puede escribir en la carpeta temporal: {0}</translation>
</message>
<message>
<source>The EPANET project is closed.</source>
<translation>El proyecto de EPANET está cerrado.</translation>
</message>
<message>
<source>EPANET stopped. {0}.</source>
<translation>EPANET se detuvo. {0}.</translation>
</message>
<message>
<source>Name or address</source>
<translation>Nombre o dirección</translation>
</message>
<message>
<source>Height of the ground</source>
<translation>Cota del terreno</translation>
</message>
<message>
<source>Storeys</source>
<translation>Plantas</translation>
</message>
<message>
<source>Highest tap above the ground</source>
<translation>Grifo más alto sobre el terreno</translation>
</message>
<message>
<source>Required pressure</source>
<translation>Presión requerida</translation>
</message>
<message>
<source>Why it is sensitive</source>
<translation>Por qué es sensible</translation>
</message>
<message>
<source>CUSTOMERS has no features.</source>
<translation>CUSTOMERS no tiene objetos.</translation>
</message>
<message>
<source>The model has no pipes with coordinates, so CUSTOMERS cannot be joined to it.</source>
<translation>El modelo no tiene tuberías con coordenadas, así que no se le puede unir CUSTOMERS.</translation>
</message>
<message>
<source>CUSTOMERS gives no storeys and no tap's height, so every tap is at the ground. If one of these columns holds them, pick its field or rename it 'storeys' or 'tap_height': {0}.</source>
<translation>CUSTOMERS no indica plantas ni altura del grifo, así que todos los grifos están a la cota del terreno. Si una de estas columnas las contiene, elija su campo o llámela 'storeys' o 'tap_height': {0}.</translation>
</message>
<message>
<source>Customers joined to their pipes: {0:,}</source>
<translation>Abonados unidos a sus tuberías: {0:,}</translation>
</message>
<message>
<source>it has no position</source>
<translation>no tiene posición</translation>
</message>
<message>
<source>'{0}' must be from {1:g} to {2:g}, not {3:g}</source>
<translation>'{0}' debe estar entre {1:g} y {2:g}, no ser {3:g}</translation>
</message>
<message>
<source>Customer {0}: {1}.</source>
<translation>Abonado {0}: {1}.</translation>
</message>
<message>
<source>The column '{0}' of CUSTOMERS holds grades, which do not say who is sensitive, so it was not used. Give a column 'sensitive' with yes or no.</source>
<translation>La columna '{0}' de CUSTOMERS contiene grados, que no dicen quién es sensible, así que no se usó. Indique una columna 'sensitive' con sí o no.</translation>
</message>
<message>
<source>its 'link' is {0}, which is no pipe of the network</source>
<translation>su 'link' es {0}, que no es una tubería de la red</translation>
</message>
<message>
<source>No customer lies within {0:g metres} of a pipe: {1}. Check the coordinate systems of CUSTOMERS and of the model.</source>
<translation>Ningún abonado está a menos de {0:g metres} de una tubería: {1}. Compruebe los sistemas de coordenadas de CUSTOMERS y del modelo.</translation>
</message>
<message>
<source>Left out, since they lie over {0:g metres} from any pipe: {1} ({2}). Check their position and coordinate system, or give each its pipe in 'link'.</source>
<translation>Se omitieron por estar a más de {0:g metres} de toda tubería: {1} ({2}). Compruebe su posición y su sistema de coordenadas, o indique su tubería en 'link'.</translation>
</message>
<message>
<source>The column '{0}' of CUSTOMERS has a zero for these tall buildings, which cannot be their ground height: {1}. Fill it in, or leave it empty to take the level of the pipe.</source>
<translation>La columna '{0}' de CUSTOMERS tiene un cero para estos edificios altos, que no puede ser su cota del terreno: {1}. Rellénela, o déjela vacía para tomar la cota de la tubería.</translation>
</message>
<message>
<source>With no ground height, {0} got the level of the pipe: {1}.</source>
<translation>Sin cota del terreno, {0} recibieron la de la tubería: {1}.</translation>
</message>
<message>
<source>The pipe layer has no features.</source>
<translation>La capa de tuberías no tiene objetos.</translation>
</message>
<message>
<source>Reading the fields</source>
<translation>Leyendo los campos</translation>
</message>
<message>
<source>Joining the pipes</source>
<translation>Uniendo las tuberías</translation>
</message>
<message>
<source>Filling in what is missing</source>
<translation>Completando lo que falta</translation>
</message>
<message>
<source>The pipes' coordinates do not fit their coordinate system, so that was ignored.</source>
<translation>Las coordenadas de las tuberías no encajan con su sistema de coordenadas, así que este se ignoró.</translation>
</message>
<message>
<source>The pipes have no coordinate system, so the map was taken to be in metres. If that is wrong, give one, or state the map unit.</source>
<translation>Las tuberías no tienen sistema de coordenadas, así que se supuso que el mapa está en metros. Si no es así, indique uno, o la unidad del mapa.</translation>
</message>
<message>
<source>The pipe layer has no lines. A table needs a column of well-known text, or the ids of the end nodes.</source>
<translation>La capa de tuberías no tiene líneas. Una tabla necesita una columna de texto WKT, o los identificadores de los nodos extremos.</translation>
</message>
<message>
<source>No node was given here, so this junction was made.</source>
<translation>Aquí no había ningún nodo, así que se creó este nudo.</translation>
</message>
<message>
<source>Move it, or raise the tolerance.</source>
<translation>Muévalo, o aumente la tolerancia.</translation>
</message>
<message>
<source>It lies {0:.2f metres} from the nearest pipe.</source>
<translation>Está a {0:.2f metres} de la tubería más cercana.</translation>
</message>
<message>
<source>It is on no pipe, so it was left out.</source>
<translation>No está sobre ninguna tubería, así que se omitió.</translation>
</message>
<message>
<source>It lies {0:.2f metres} from the nearest pipe, so its demand went to junction {1}.</source>
<translation>Está a {0:.2f metres} de la tubería más cercana, así que su demanda fue al nudo {1}.</translation>
</message>
<message>
<source>No pipe is joined to a reservoir or tank, so leaving out the parts with no source leaves nothing.</source>
<translation>Ninguna tubería está unida a un embalse o depósito, así que al omitir las partes sin fuente no queda nada.</translation>
</message>
<message>
<source>It is joined to no source, so it was left out with its junctions.</source>
<translation>No está unida a ninguna fuente, así que se omitió junto con sus nudos.</translation>
</message>
<message>
<source>A source has no demand, so that of the junction here was left out.</source>
<translation>Una fuente no tiene demanda, así que se omitió la del nudo que había aquí.</translation>
</message>
<message>
<source>These fields of {0} were not used: {1}. If one matters, name it under 'Other fields'.</source>
<translation>Estos campos de {0} no se usaron: {1}. Si alguno importa, nómbrelo en 'Otros campos'.</translation>
</message>
<message>
<source>No field can be mapped to '{0}'. Use a name such as {1}.</source>
<translation>No se puede asignar un campo a '{0}'. Use un nombre como {1}.</translation>
</message>
<message>
<source>It was merged into node {0}, at the same place.</source>
<translation>Se fusionó con el nodo {0}, en el mismo lugar.</translation>
</message>
<message>
<source>node</source>
<translation>nodo</translation>
</message>
<message>
<source>nodes</source>
<translation>nodos</translation>
</message>
<message>
<source>Elevations from Z</source>
<translation>Cotas tomadas de Z</translation>
</message>
<message>
<source>The elevation model has no value at any node. Check its extent and its coordinate system.</source>
<translation>El modelo de elevaciones no tiene valor en ningún nodo. Revise su extensión y su sistema de coordenadas.</translation>
</message>
<message>
<source>Elevations from the elevation model</source>
<translation>Cotas tomadas del modelo de elevaciones</translation>
</message>
<message>
<source>Its elevation was taken from its neighbours.</source>
<translation>Su cota se tomó de sus vecinos.</translation>
</message>
<message>
<source>Check it.</source>
<translation>Revísela.</translation>
</message>
<message>
<source>Elevations from the neighbours</source>
<translation>Cotas tomadas de los vecinos</translation>
</message>
<message>
<source>No junction has an elevation, so all were put at zero, as in EPANET. Pressures are then heads.</source>
<translation>Ningún nudo tiene cota, así que todos se pusieron a cero, como en EPANET. Las presiones son entonces alturas piezométricas.</translation>
</message>
<message>
<source>It has no head, so its water was put {0:g metres} above its elevation, at {1:.1f metres}.</source>
<translation>No tiene altura total, así que su lámina de agua se puso {0:g metres} sobre su cota, a {1:.1f metres}.</translation>
</message>
<message>
<source>Give its head, or the level of the sources.</source>
<translation>Indique su altura total, o el nivel de las fuentes.</translation>
</message>
<message>
<source>Roughness ({0}) was taken from the material: {1}. Old pipes are rougher than new ones.</source>
<translation>La rugosidad ({0}) se tomó del material: {1}. Las tuberías viejas son más rugosas que las nuevas.</translation>
</message>
<message>
<source>Roughness {0:g} ({1}) was given to {2} with none and no known material{3}.</source>
<translation>Se dio la rugosidad {0:g} ({1}) a {2} sin rugosidad ni material conocido{3}.</translation>
</message>
<message>
<source>pipe</source>
<translation>tubería</translation>
</message>
<message>
<source>pipes</source>
<translation>tuberías</translation>
</message>
<message>
<source>The customers have no demand. Name its field, or give a total demand to share among them.</source>
<translation>Los abonados no tienen demanda. Indique su campo, o una demanda total que repartir entre ellos.</translation>
</message>
<message>
<source>No demand was given to {0} with none in the layer.</source>
<translation>No se dio demanda a {0} sin valor en la capa.</translation>
</message>
<message>
<source>The total demand is {0:g L/s}, but the layers already have {1:g L/s}.</source>
<translation>La demanda total es de {0:g L/s}, pero las capas ya tienen {1:g L/s}.</translation>
</message>
<message>
<source>{0:g L/s} were shared among the customers with no demand.</source>
<translation>Se repartieron {0:g L/s} entre los abonados sin demanda.</translation>
</message>
<message>
<source>{0:g L/s} were spread by pipe length.</source>
<translation>Se repartieron {0:g L/s} por longitud de tubería.</translation>
</message>
<message>
<source>Customer feature {0} has no position.</source>
<translation>El abonado {0} no tiene posición.</translation>
</message>
<message>
<source>Customer feature {0}: {1}</source>
<translation>Abonado {0}: {1}</translation>
</message>
<message>
<source>This customer is {0:,.0f metres} from the nearest pipe.</source>
<translation>Este abonado está a {0:,.0f metres} de la tubería más cercana.</translation>
</message>
<message>
<source>This customer's pipe has no junction, so it was left out.</source>
<translation>La tubería de este abonado no tiene ningún nudo, así que se omitió.</translation>
</message>
<message>
<source>Check its position.</source>
<translation>Revise su posición.</translation>
</message>
<message>
<source>By their customers' heights and required pressures, {0} got their own 'service_p'. Where none was given, a customer was taken to need {1:g m}. To check each address, give the layer to a design tool.</source>
<translation>Por las cotas y presiones requeridas de sus abonados, {0} recibieron su propio 'service_p'. Donde no se indicó, se supuso que un abonado necesita {1:g m}. Para comprobar cada domicilio, dé la capa a una herramienta de diseño.</translation>
</message>
<message>
<source>It has no length and both ends at one node, so it was left out.</source>
<translation>No tiene longitud y sus dos extremos están en un mismo nodo, así que se omitió.</translation>
</message>
<message>
<source>An end was moved {0:.2f metres} to node {1}.</source>
<translation>Un extremo se movió {0:.2f metres} hasta el nudo {1}.</translation>
</message>
<message>
<source>Its field names that node. Check the field and the drawing.</source>
<translation>Su campo nombra ese nodo. Revise el campo y el dibujo.</translation>
</message>
<message>
<source>It is a ring, which EPANET cannot take, so it was split in two.</source>
<translation>Es un anillo, que EPANET no admite, así que se partió en dos.</translation>
</message>
<message>
<source>It lies {0:.2f metres} from the nearest pipe, so it was left out.</source>
<translation>Está a {0:.2f metres} de la tubería más cercana, así que se omitió.</translation>
</message>
<message>
<source>It lies on a junction of several pipes, and was put in {0}.</source>
<translation>Está en un nudo de varias tuberías, y se puso en {0}.</translation>
</message>
<message>
<source>Move it onto its pipe, or name that in a field 'link'.</source>
<translation>Muévala a su tubería, o nombre esta en un campo 'link'.</translation>
</message>
<message>
<source>It is a point, and was taken to pass water from {0} to {1}.</source>
<translation>Es un punto, y se supuso que pasa agua de {0} a {1}.</translation>
</message>
<message>
<source>If that is wrong, swap 'from_node' and 'to_node' in the links.</source>
<translation>Si no es así, intercambie 'from_node' y 'to_node' en las líneas.</translation>
</message>
<message>
<source>The fields are those of {0}.</source>
<translation>Los campos son los de {0}.</translation>
</message>
<message>
<source>The options, patterns or curves of {0} cannot be read: {1}.</source>
<translation>No se pueden leer las opciones, los patrones o las curvas de {0}: {1}.</translation>
</message>
<message>
<source>The controls and rules of {0} were not read. Give the model's .inp file to keep them.</source>
<translation>No se leyeron los controles ni las reglas de {0}. Indique el archivo .inp del modelo para conservarlos.</translation>
</message>
<message>
<source>QGISRed's layer of multiple demands counts only if it is given as the customers.</source>
<translation>La capa de demandas múltiples de QGISRed solo cuenta si se indica como capa de abonados.</translation>
</message>
<message>
<source>Feature {0} has a coordinate that is on no map.</source>
<translation>El objeto {0} tiene una coordenada que no está en ningún mapa.</translation>
</message>
<message>
<source>It is an air valve or a washout, which does not shut the main, so it was left out.</source>
<translation>Es una ventosa o un desagüe, que no cierra la tubería, así que se omitió.</translation>
</message>
<message>
<source>Another feature has the id {0}, so it was renamed.</source>
<translation>Otro objeto tiene el identificador {0}, así que se renombró.</translation>
</message>
<message>
<source>Give it its own.</source>
<translation>Dele uno propio.</translation>
</message>
<message>
<source>Draw it, or name its two end nodes.</source>
<translation>Dibújela, o nombre sus dos nodos extremos.</translation>
</message>
<message>
<source>It has no line and no end nodes, so it was left out.</source>
<translation>No tiene trazado ni nodos extremos, así que se omitió.</translation>
</message>
<message>
<source>It has {0} parts that do not meet end to end. Each became a link.</source>
<translation>Tiene {0} partes que no se tocan por sus extremos. Cada una pasó a ser una línea.</translation>
</message>
<message>
<source>Check that they belong together.</source>
<translation>Compruebe que van juntas.</translation>
</message>
<message>
<source>The tolerance must be from 0 to {0:g metres}, not {1:g (metres)}.</source>
<translation>La tolerancia debe estar entre 0 y {0:g metres}, no ser {1:g (metres)}.</translation>
</message>
<message>
<source>The total demand cannot be {0:g}.</source>
<translation>La demanda total no puede ser {0:g}.</translation>
</message>
<message>
<source>A roughness must be above zero, but '{0}' is {1:g}.</source>
<translation>Una rugosidad debe ser mayor que cero, pero '{0}' es {1:g}.</translation>
</message>
<message>
<source>The layers give no emitter exponent, so EPANET's 0.5 was assumed.</source>
<translation>Las capas no dan exponente de emisores, así que se supuso el 0.5 de EPANET.</translation>
</message>
<message>
<source>Units: m, diameters too, and m³/s</source>
<translation>Unidades: m, también los diámetros, y m³/s</translation>
</message>
<message>
<source>Gusnet keeps its flow unit in the project, where none was found. The diameters are in mm, so L/s and m were assumed. If that is wrong, state the units.</source>
<translation>Gusnet guarda su unidad de caudal en el proyecto, donde no se encontró ninguna. Los diámetros están en mm, así que se supusieron L/s y m. Si no es así, indique las unidades.</translation>
</message>
<message>
<source>The layers of {0} do not say their units. State them, or give the .inp file.</source>
<translation>Las capas de {0} no dicen sus unidades. Indíquelas, o indique el archivo .inp.</translation>
</message>
<message>
<source>Units: those of EPANET with {0}</source>
<translation>Unidades: las de EPANET con {0}</translation>
</message>
<message>
<source>The names of the fields for '{0}' give several units ({1}). Convert them to one.</source>
<translation>Los nombres de los campos de '{0}' dan varias unidades ({1}). Conviértalos a una sola.</translation>
</message>
<message>
<source>Unit of '{0}', from the field's name: {1}</source>
<translation>Unidad de '{0}', según el nombre del campo: {1}</translation>
</message>
<message>
<source>Diameters are taken as mm, since the usual one is {0:g}.</source>
<translation>Los diámetros se toman en mm, ya que el habitual es {0:g}.</translation>
</message>
<message>
<source>The usual diameter in field '{0}' is {1:g}, which does not show its unit. State the unit of diameters: mm, cm, m or inches.</source>
<translation>El diámetro habitual en el campo '{0}' es {1:g}, lo que no aclara su unidad. Indique la unidad de los diámetros: mm, cm, m o pulgadas.</translation>
</message>
<message>
<source>The diameters were left empty. {0}</source>
<translation>Los diámetros se dejaron vacíos. {0}</translation>
</message>
<message>
<source>The unit of the lengths is not stated, so m was assumed.</source>
<translation>No se indica la unidad de las longitudes, así que se supusieron m.</translation>
</message>
<message>
<source>Lengths are taken as {0}, since that fits the drawing.</source>
<translation>Las longitudes se toman en {0}, ya que eso encaja con el dibujo.</translation>
</message>
<message>
<source>The pipes are drawn {0:.3g metres} long for each unit in field '{1}', which fits no unit. State the unit of lengths, or have them measured, or check the layer's coordinate system.</source>
<translation>Las tuberías miden en el dibujo {0:.3g metres} por cada unidad del campo '{1}', lo que no encaja con ninguna unidad. Indique la unidad de las longitudes, o haga que se midan, o compruebe el sistema de coordenadas de la capa.</translation>
</message>
<message>
<source>The pipes are in US units, so elevations may be in feet or in metres. State their unit.</source>
<translation>Las tuberías están en unidades de EE. UU., así que las cotas pueden estar en pies o en metros. Indique su unidad.</translation>
</message>
<message>
<source>The unit of the elevations is not stated, so m was assumed.</source>
<translation>No se indica la unidad de las cotas, así que se supusieron m.</translation>
</message>
<message>
<source>The pipes are in US units, so demands may be in one of several. State their unit.</source>
<translation>Las tuberías están en unidades de EE. UU., así que las demandas pueden estar en varias. Indique su unidad.</translation>
</message>
<message>
<source>The unit of the demands is not stated, so L/s was assumed.</source>
<translation>No se indica la unidad de las demandas, así que se supusieron L/s.</translation>
</message>
<message>
<source>The usual roughness is {0:g}, which is no Hazen-Williams C. State the head-loss formula.</source>
<translation>La rugosidad habitual es {0:g}, que no es una C de Hazen-Williams. Indique la fórmula de pérdidas.</translation>
</message>
<message>
<source>The head-loss formula is taken to be Hazen-Williams.</source>
<translation>Se toma como fórmula de pérdidas la de Hazen-Williams.</translation>
</message>
<message>
<source>An end was moved {0:.2f metres} onto pipe {1}.</source>
<translation>Un extremo se movió {0:.2f metres} hasta la tubería {1}.</translation>
</message>
<message>
<source>It was split at node {0}, which lies on it.</source>
<translation>Se partió en el nodo {0}, que está sobre ella.</translation>
</message>
<message>
<source>Correct it.</source>
<translation>Corríjalo.</translation>
</message>
<message>
<source>Its pattern must be numbers, not '{0}'.</source>
<translation>Su patrón debe estar formado por números, no '{0}'.</translation>
</message>
<message>
<source>Its curve must look like (0, 40), (10, 30).</source>
<translation>Su curva debe tener la forma (0, 40), (10, 30).</translation>
</message>
<message>
<source>Say what it means in 'Build network'.</source>
<translation>Indique qué significa en 'Construir red'.</translation>
</message>
<message>
<source>Its status is '{0}', so it was taken as closed.</source>
<translation>Su estado es '{0}', así que se tomó como cerrada.</translation>
</message>
<message>
<source>To leave such links out, filter the layer.</source>
<translation>Para omitir esas líneas, filtre la capa.</translation>
</message>
<message>
<source>Its status '{0}' is not known, so it was taken as in use.</source>
<translation>No se conoce su estado '{0}', así que se tomó como en servicio.</translation>
</message>
<message>
<source>Its type '{0}' is not known, so it was taken as an isolation valve.</source>
<translation>Su tipo '{0}' no se conoce, así que se tomó por válvula de corte.</translation>
</message>
<message>
<source>Its setting was taken to be {0:.1f m}, from '{1}'.</source>
<translation>Su consigna se tomó como {0:.1f m}, a partir de '{1}'.</translation>
</message>
<message>
<source>If the unit is another, end the field's name with it, such as _bar.</source>
<translation>Si la unidad es otra, termine con ella el nombre del campo, como _bar.</translation>
</message>
<message>
<source>'{0}' cannot mean '{1}'. Use one of {2}.</source>
<translation>'{0}' no puede significar '{1}'. Use uno de {2}.</translation>
</message>
<message>
<source>These values of {0} were not understood, each on so many features: {1}. Say what they stand for under 'Meanings of types and states'.</source>
<translation>Estos valores de {0} no se entendieron, cada uno en tantos objetos: {1}. Indique qué representan en 'Significados de tipos y estados'.</translation>
</message>
<message>
<source>Link</source>
<translation>Línea</translation>
</message>
<message>
<source>At its end node</source>
<translation>En su nodo extremo</translation>
</message>
<message>
<source>What is there today</source>
<translation>Lo que hay hoy</translation>
</message>
<message>
<source>{0} feature {1}</source>
<translation>{0} (objeto {1})</translation>
</message>
<message>
<source>{0} is on link {1}, which is not in the network.</source>
<translation>{0} está en la línea {1}, que no está en la red.</translation>
</message>
<message>
<source>{0} is at node {1}, which is not an end of link {2}.</source>
<translation>{0} está en el nodo {1}, que no es un extremo de la línea {2}.</translation>
</message>
<message>
<source>{0} has neither a value in the field 'link' nor a position.</source>
<translation>{0} no tiene valor en el campo 'link' ni posición.</translation>
</message>
<message>
<source>{0} lies {1:.4g} map units from the nearest link; the most that is snapped is {2:.4g}, half a typical link. Move it, or check the layer's coordinate system.</source>
<translation>{0} está a {1:.4g} unidades de mapa de la línea más cercana; lo máximo que se ajusta es {2:.4g}, la mitad de una línea típica. Muévalo, o revise el sistema de coordenadas de la capa.</translation>
</message>
<message>
<source>it repeats the day {0}</source>
<translation>repite el día {0}</translation>
</message>
<message>
<source>Row {0} of the days: {1}.</source>
<translation>Fila {0} de los días: {1}.</translation>
</message>
<message>
<source>The table of days has no rows.</source>
<translation>La tabla de días no tiene filas.</translation>
</message>
<message>
<source>it needs a column for each hour, h00 to h23</source>
<translation>necesita una columna por hora, de h00 a h23</translation>
</message>
<message>
<source>'{0}' must be a number of zero or more</source>
<translation>'{0}' debe ser un número igual o mayor que cero</translation>
</message>
<message>
<source>its mean is {0:.3g}. Give multiples of the model's mean demand, which is 1, not flows</source>
<translation>su media es {0:.3g}. Indique múltiplos de la demanda media del modelo, que es 1, y no caudales</translation>
</message>
<message>
<source>Line {0} of {1} has fewer values than there are headings, so it is not clear which is missing. Give each empty cell its separator.</source>
<translation>La línea {0} de {1} tiene menos valores que encabezados, y no queda claro cuál falta. Ponga su separador a cada celda vacía.</translation>
</message>
<message>
<source>'{0}' must be true or false, not '{1}'</source>
<translation>'{0}' debe ser verdadero o falso, no '{1}'</translation>
</message>
<message>
<source>'{0}' is '{1}', which may have thousands or decimals. Write it with no thousands mark and with the decimal mark of the other numbers</source>
<translation>'{0}' es '{1}', que puede llevar miles o decimales. Escríbalo sin separador de miles y con el separador decimal de los demás números</translation>
</message>
<message>
<source>'{0}' must be a number, not '{1}'</source>
<translation>'{0}' debe ser un número, no '{1}'</translation>
</message>
<message>
<source>{0} feature {1}: {2}.</source>
<translation>{0} (objeto {1}): {2}.</translation>
</message>
<message>
<source>Layer format version</source>
<translation>Versión del formato de la capa</translation>
</message>
<message>
<source>Type</source>
<translation>Tipo</translation>
</message>
<message>
<source>Curve points, used without the .inp file</source>
<translation>Puntos de la curva, usados sin el archivo .inp</translation>
</message>
<message>
<source>Patterns, used without the .inp file: ([step in s, name, multipliers], ...)</source>
<translation>Patrones, usados sin el archivo .inp: ([paso en s, nombre, factores], ...)</translation>
</message>
<message>
<source>Zone</source>
<translation>Zona</translation>
</message>
<message>
<source>Tag</source>
<translation>Etiqueta</translation>
</message>
<message>
<source>Note</source>
<translation>Nota</translation>
</message>
<message>
<source>Base demand</source>
<translation>Demanda base</translation>
</message>
<message>
<source>Demand or head pattern</source>
<translation>Patrón de demanda o de altura</translation>
</message>
<message>
<source>Demand category</source>
<translation>Categoría de demanda</translation>
</message>
<message>
<source>More demands: ([L/s, pattern, category], ...)</source>
<translation>Más demandas: ([L/s, patrón, categoría], ...)</translation>
</message>
<message>
<source>Emitter exponent</source>
<translation>Exponente de emisores</translation>
</message>
<message>
<source>From node</source>
<translation>Nodo inicial</translation>
</message>
<message>
<source>To node</source>
<translation>Nodo final</translation>
</message>
<message>
<source>Head-loss formula</source>
<translation>Fórmula de pérdidas</translation>
</message>
<message>
<source>Has controls or rules in the .inp file</source>
<translation>Tiene controles o reglas en el archivo .inp</translation>
</message>
<message>
<source>Elevation, or a reservoir's head</source>
<translation>Cota, o altura total de un embalse</translation>
</message>
<message>
<source>Emitter coefficient</source>
<translation>Coeficiente del emisor</translation>
</message>
<message>
<source>L/s at 1 m</source>
<translation>L/s a 1 m</translation>
</message>
<message>
<source>Own service pressure</source>
<translation>Presión de servicio propia</translation>
</message>
<message>
<source>Initial level</source>
<translation>Nivel inicial</translation>
</message>
<message>
<source>Minimum level</source>
<translation>Nivel mínimo</translation>
</message>
<message>
<source>Maximum level</source>
<translation>Nivel máximo</translation>
</message>
<message>
<source>Tank diameter</source>
<translation>Diámetro del depósito</translation>
</message>
<message>
<source>A tank's minimum volume, or what a reservoir must give or receive a day</source>
<translation>El volumen mínimo de un depósito, o lo que un embalse debe aportar o recibir al día</translation>
</message>
<message>
<source>Tank can overflow</source>
<translation>El depósito puede rebosar</translation>
</message>
<message>
<source>Volume curve</source>
<translation>Curva de volumen</translation>
</message>
<message>
<source>The most that a reservoir may give</source>
<translation>Lo máximo que puede dar un embalse</translation>
</message>
<message>
<source>A reservoir's highest flow</source>
<translation>Caudal máximo de un embalse</translation>
</message>
<message>
<source>Cost of a reservoir's water</source>
<translation>Coste del agua de un embalse</translation>
</message>
<message>
<source>per m³</source>
<translation>por m³</translation>
</message>
<message>
<source>Length</source>
<translation>Longitud</translation>
</message>
<message>
<source>Diameter</source>
<translation>Diámetro</translation>
</message>
<message>
<source>Roughness</source>
<translation>Rugosidad</translation>
</message>
<message>
<source>C, mm or n</source>
<translation>C, mm o n</translation>
</message>
<message>
<source>Minor loss coefficient</source>
<translation>Coeficiente de pérdidas menores</translation>
</message>
<message>
<source>Initial status</source>
<translation>Estado inicial</translation>
</message>
<message>
<source>Setting</source>
<translation>Consigna</translation>
</message>
<message>
<source>m, L/s, loss coefficient, % open or speed</source>
<translation>m, L/s, coeficiente de pérdidas, % de apertura o velocidad</translation>
</message>
<message>
<source>Pump power</source>
<translation>Potencia de la bomba</translation>
</message>
<message>
<source>Speed pattern</source>
<translation>Patrón de velocidad</translation>
</message>
<message>
<source>Pump or valve curve</source>
<translation>Curva de la bomba o válvula</translation>
</message>
<message>
<source>Leak area</source>
<translation>Área de fuga</translation>
</message>
<message>
<source>mm² per 100 m</source>
<translation>mm² por 100 m</translation>
</message>
<message>
<source>Leak expansion</source>
<translation>Expansión de la fuga</translation>
</message>
<message>
<source>mm² per m of pressure, per 100 m</source>
<translation>mm² por m de presión, por 100 m</translation>
</message>
<message>
<source>Chosen</source>
<translation>Elegida</translation>
</message>
<message>
<source>Leakage saved</source>
<translation>Fugas ahorradas</translation>
</message>
<message>
<source>Net present value</source>
<translation>Valor actual neto</translation>
</message>
<message>
<source>Water saved</source>
<translation>Agua ahorrada</translation>
</message>
<message>
<source>Cost</source>
<translation>Coste</translation>
</message>
<message>
<source>The layer has no alternatives to choose number {0} from, so all were used.</source>
<translation>La capa no tiene alternativas entre las que elegir la número {0}, así que se usó entera.</translation>
</message>
<message>
<source>The layer holds {0} alternatives, of which number {1} was used.</source>
<translation>La capa contiene {0} alternativas, de las que se usó la número {1}.</translation>
</message>
<message>
<source>The layer has no alternative {0}. It has {1}.</source>
<translation>La capa no tiene la alternativa {0}. Tiene {1}.</translation>
</message>
<message>
<source>Cannot read this line of {0}: {1}</source>
<translation>No se puede leer esta línea de {0}: {1}</translation>
</message>
<message>
<source>{0} states no flow units, so it was read in EPANET's default US units (GPM, feet, psi).</source>
<translation>{0} no indica unidades de caudal, así que se leyó en las unidades de EE. UU. que EPANET usa por defecto (GPM, pies, psi).</translation>
</message>
<message>
<source>With pressures in {0}, EPANET 2.2 and 2.3 read emitter coefficients differently. They were read as EPANET {1} does.</source>
<translation>Con presiones en {0}, EPANET 2.2 y 2.3 leen de forma distinta los coeficientes de los emisores. Se leyeron como lo hace EPANET {1}.</translation>
</message>
<message>
<source>EPANET 2.2 takes this control's time for 0:00, and so did this run. Delete the words after its time: {0}</source>
<translation>EPANET 2.2 toma la hora de este control por las 0:00, y esta ejecución también. Borre las palabras que siguen a la hora: {0}</translation>
</message>
<message>
<source>Tank {0} has a diameter of 0, so EPANET takes it for a reservoir, in spite of its volume curve. To make its level move, give it any diameter.</source>
<translation>El depósito {0} tiene diámetro 0, así que EPANET lo toma por un embalse pese a su curva de volumen. Para que su nivel varíe, dele cualquier diámetro.</translation>
</message>
<message>
<source>Pump {0} has both a curve and a power. EPANET 2.2 takes the power and 2.3 the curve; it was read as {1} does. Delete the one that is wrong.</source>
<translation>La bomba {0} tiene curva y potencia. EPANET 2.2 toma la potencia y 2.3 la curva; se leyó como lo hace {1}. Borre la que sobre.</translation>
</message>
<message>
<source>{0} is an EPANET project. Open it in EPANET, and save an .inp file with File &gt; Export &gt; Network.</source>
<translation>{0} es un proyecto de EPANET. Ábralo en EPANET y guarde un archivo .inp con Archivo &gt; Exportar &gt; Red.</translation>
</message>
<message>
<source>The network has over {0:,} nodes or links, which is the most. Take a part of it.</source>
<translation>La red tiene más de {0:,} nodos o líneas, que es el máximo. Tome una parte.</translation>
</message>
<message>
<source>{0} is not an EPANET model: it has no junctions under [JUNCTIONS].</source>
<translation>{0} no es un modelo de EPANET: no tiene nudos en [JUNCTIONS].</translation>
</message>
<message>
<source>pipe leakage ([LEAKAGE])</source>
<translation>fugas en tuberías ([LEAKAGE])</translation>
</message>
<message>
<source>a disabled control or rule</source>
<translation>un control o una regla desactivados</translation>
</message>
<message>
<source>The model has {0}, which needs EPANET 2.3, but {1} is in use.</source>
<translation>El modelo tiene {0}, lo que necesita EPANET 2.3, pero se está usando {1}.</translation>
</message>
<message>
<source>Line {0} has {1} values of pattern {2}. EPANET drops all but the first {3}, and so did this run. To use them all, split the line.</source>
<translation>La línea {0} tiene {1} valores del patrón {2}. EPANET descarta todos salvo los primeros {3}, y esta ejecución también. Para usarlos todos, divida la línea.</translation>
</message>
<message>
<source>The option '{0}' was left out: hydraulics are always solved afresh.</source>
<translation>Se omitió la opción '{0}': la hidráulica siempre se resuelve de nuevo.</translation>
</message>
<message>
<source>Line {0}: {1} {2}</source>
<translation>Línea {0}: {1} {2}</translation>
</message>
<message>
<source>... and {0} more.</source>
<translation>... y {0} más.</translation>
</message>
<message>
<source>{0} refuses {1}.</source>
<translation>{0} rechaza {1}.</translation>
</message>
<message>
<source>Correct the file, and try again.</source>
<translation>Corrija el archivo y vuelva a intentarlo.</translation>
</message>
<message>
<source>WNTR has neither EPANET 2.3's pipe leakage nor its positional control valves.</source>
<translation>WNTR no tiene las fugas en tuberías de EPANET 2.3 ni sus válvulas de control de posición.</translation>
</message>
<message>
<source>WNTR cannot take this model: {0}</source>
<translation>WNTR no admite este modelo: {0}</translation>
</message>
<message>
<source>The links name no head-loss formula (field 'headloss'), so Hazen-Williams was assumed.</source>
<translation>Las líneas no indican fórmula de pérdidas (campo 'headloss'), así que se supuso Hazen-Williams.</translation>
</message>
<message>
<source>The nodes give no emitter exponent (field 'emit_exp'), so EPANET's 0.5 was assumed.</source>
<translation>Los nodos no dan exponente de emisores (campo 'emit_exp'), así que se supuso el 0.5 de EPANET.</translation>
</message>
<message>
<source>Pattern {0} needs multipliers, and a step from 60 s to a day.</source>
<translation>El patrón {0} necesita factores, y un paso de entre 60 s y un día.</translation>
</message>
<message>
<source>{0} has {1}</source>
<translation>{0} tiene {1}</translation>
</message>
<message>
<source>A model has only one value of '{0}', but {1}.</source>
<translation>Un modelo tiene un solo valor de '{0}', pero {1}.</translation>
</message>
<message>
<source>Curve {0} is given with different points. Those of the .inp file were used.</source>
<translation>La curva {0} aparece con puntos distintos. Se usaron los del archivo .inp.</translation>
</message>
<message>
<source>Curve {0} is given with different points. Those of the first feature were used.</source>
<translation>La curva {0} aparece con puntos distintos. Se usaron los del primer objeto.</translation>
</message>
<message>
<source>the patterns ({0})</source>
<translation>los patrones ({0})</translation>
</message>
<message>
<source>any default pattern</source>
<translation>cualquier patrón por defecto</translation>
</message>
<message>
<source>the controls and rules on {0}</source>
<translation>los controles y las reglas de {0}</translation>
</message>
<message>
<source>No .inp file was given with the layers, so these are lost: {0}, and the model's times and options, such as a demand multiplier or pressure-driven demand. If there is a file, give it as well.</source>
<translation>No se indicó un archivo .inp con las capas, así que se pierden: {0}, y los tiempos y las opciones del modelo, como un factor de demanda o la demanda dirigida por presión. Si hay un archivo, indíquelo también.</translation>
</message>
<message>
<source>The node layer has no features.</source>
<translation>La capa de nodos no tiene objetos.</translation>
</message>
<message>
<source>The link layer has no features.</source>
<translation>La capa de líneas no tiene objetos.</translation>
</message>
<message>
<source>A layer has no field {0}. Use the nodes and links that 'Import EPANET model' or 'Build network' makes.</source>
<translation>Una capa no tiene el campo {0}. Use los nodos y las líneas que crean 'Importar modelo de EPANET' o 'Construir red'.</translation>
</message>
<message>
<source>The layers and the .inp file are of different networks: few links have the same id and ends in both. Clear the layers to use the file, or give the file that they were made from.</source>
<translation>Las capas y el archivo .inp son de redes distintas: pocas líneas tienen el mismo id y los mismos extremos en ambos. Quite las capas para usar el archivo, o indique el archivo con el que se crearon.</translation>
</message>
<message>
<source>Pipes with no length were measured on the map ({0}).</source>
<translation>Las tuberías sin longitud se midieron en el mapa ({0}).</translation>
</message>
<message>
<source>It had no id, and was given this one.</source>
<translation>No tenía identificador, y se le dio este.</translation>
</message>
<message>
<source>Fill in 'id'.</source>
<translation>Rellene 'id'.</translation>
</message>
<message>
<source>Another feature has the same id.</source>
<translation>Otro objeto tiene el mismo identificador.</translation>
</message>
<message>
<source>Rename one.</source>
<translation>Renombre uno.</translation>
</message>
<message>
<source>The layers were made by a newer WDN Pressure. Update the plugin.</source>
<translation>Las capas se crearon con un WDN Pressure más reciente. Actualice el complemento.</translation>
</message>
<message>
<source>Its {0} '{1}' is not in the node layer.</source>
<translation>Su {0} '{1}' no está en la capa de nodos.</translation>
</message>
<message>
<source>It has no {0}, and is not drawn to a node.</source>
<translation>No tiene {0}, y no está dibujada hasta un nodo.</translation>
</message>
<message>
<source>Add the node, or correct the field. 'Build network' makes missing junctions.</source>
<translation>Añada el nodo, o corrija el campo. 'Construir red' crea los nudos que faltan.</translation>
</message>
<message>
<source>It is joined to {0}, as its {1} says, but is not drawn to it.</source>
<translation>Está unida a {0}, como dice su {1}, pero no está dibujada hasta él.</translation>
</message>
<message>
<source>To join it as it is drawn, clear that field.</source>
<translation>Para unirla tal como está dibujada, vacíe ese campo.</translation>
</message>
<message>
<source>It starts and ends at the same node.</source>
<translation>Empieza y termina en el mismo nodo.</translation>
</message>
<message>
<source>Split it, or delete it.</source>
<translation>Pártala, o bórrela.</translation>
</message>
<message>
<source>'{0}' must be one of {1}, not '{2}'</source>
<translation>'{0}' debe ser uno de {1}, no '{2}'</translation>
</message>
<message>
<source>'{0}' must look like ([1, 2], [3, 4]); a shapefile cuts it at 254 bytes</source>
<translation>'{0}' debe tener la forma ([1, 2], [3, 4]); un shapefile lo corta a 254 bytes</translation>
</message>
<message>
<source>The layer {0} has no field {1}.</source>
<translation>La capa {0} no tiene el campo {1}.</translation>
</message>
<message>
<source>The column '{0}' of {1} is in '{2}', which is not a known unit for it. Convert it to {3}.</source>
<translation>La columna '{0}' de {1} está en '{2}', que no es una unidad conocida para ella. Conviértala a {3}.</translation>
</message>
<message>
<source>Module</source>
<translation>Módulo</translation>
</message>
<message>
<source>Map colour, unlike its neighbours'</source>
<translation>Color en el mapa, distinto del de sus vecinos</translation>
</message>
<message>
<source>Module of the link</source>
<translation>Módulo de la línea</translation>
</message>
<message>
<source>Module of the node</source>
<translation>Módulo del nodo</translation>
</message>
<message>
<source>Junctions</source>
<translation>Nudos</translation>
</message>
<message>
<source>Pipe length</source>
<translation>Longitud de tubería</translation>
</message>
<message>
<source>Lowest junction</source>
<translation>Nudo más bajo</translation>
</message>
<message>
<source>Highest junction</source>
<translation>Nudo más alto</translation>
</message>
<message>
<source>In the column '{0}' of {1}, a zero cannot be true, and was taken for an empty cell: {2}.</source>
<translation>En la columna '{0}' de {1}, un cero no puede ser cierto, y se tomó por una celda vacía: {2}.</translation>
</message>
<message>
<source>The column '{0}' of {1} names no unit, and its values cannot be in {2}. They were read as {3}.</source>
<translation>La columna '{0}' de {1} no indica su unidad, y sus valores no pueden estar en {2}. Se leyeron en {3}.</translation>
</message>
<message>
<source>In the column '{0}' of {1}, {2} has {3:.5g} {4}, where {5:.4g} to {6:.4g} {4} is to be expected.</source>
<translation>En la columna '{0}' de {1}, {2} tiene {3:.5g} {4}, donde cabe esperar de {5:.4g} a {6:.4g} {4}.</translation>
</message>
<message>
<source>Correct it, or leave it empty.</source>
<translation>Corríjalo, o déjelo vacío.</translation>
</message>
<message>
<source>Is it in {0}? Give the whole column in one unit, and end its heading with that.</source>
<translation>¿Está en {0}? Indique toda la columna en una sola unidad, y termine con ella su encabezado.</translation>
</message>
<message>
<source>{0} is not the folder of a design run: it has no {1} of ours.</source>
<translation>{0} no es la carpeta de un diseño: no tiene nuestro {1}.</translation>
</message>
<message>
<source>The layer {0} of {1} cannot be read: {2}.</source>
<translation>No se puede leer la capa {0} de {1}: {2}.</translation>
</message>
<message>
<source>Only the sheet '{0}' of {1} was read. It also has {2}.</source>
<translation>Solo se leyó la hoja '{0}' de {1}. También tiene {2}.</translation>
</message>
<message>
<source>{0} unpacks to {1:,} MB, and the most that is read is {2} MB. Save it as CSV, or take a part.</source>
<translation>{0} ocupa {1:,} MB descomprimido, y el máximo que se lee es {2} MB. Guárdelo como CSV, o tome una parte.</translation>
</message>
<message>
<source>{0} cannot be read as a spreadsheet: {1}. Save it again, or as CSV.</source>
<translation>No se puede leer {0} como hoja de cálculo: {1}. Guárdelo de nuevo, o como CSV.</translation>
</message>
<message>
<source>There are about {0:,} cells in {1}, and the most is {2:,}. Take fewer sensors or months at a time.</source>
<translation>Hay unas {0:,} celdas en {1}, y el máximo es {2:,}. Tome menos sensores o meses cada vez.</translation>
</message>
<message>
<source>{0} has no rows.</source>
<translation>{0} no tiene filas.</translation>
</message>
<message>
<source>Line {0} of {1} has the heading '{2}' twice.</source>
<translation>La línea {0} de {1} tiene dos veces el encabezado '{2}'.</translation>
</message>
<message>
<source>{0}: the headings were found on line {1}.</source>
<translation>{0}: los encabezados se encontraron en la línea {1}.</translation>
</message>
<message>
<source>Line {0} of {1} was taken for a total, and left out.</source>
<translation>La línea {0} de {1} se tomó por un total, y se omitió.</translation>
</message>
<message>
<source>Line {0} of {1} has {2} values under {3} headings. If its numbers have decimal commas, separate the values with semicolons.</source>
<translation>La línea {0} de {1} tiene {2} valores bajo {3} encabezados. Si sus números llevan coma decimal, separe los valores con punto y coma.</translation>
</message>
<message>
<source>its geometry is not well-known text</source>
<translation>su geometría no es texto WKT</translation>
</message>
<message>
<source>These columns of {0} name no unit, and were read as metric: {1}. For US units, add the unit to the heading, as in 'diameter (in)'.</source>
<translation>Estas columnas de {0} no indican unidad, y se leyeron como métricas: {1}. Para unidades de EE. UU., añada la unidad al encabezado, como en 'diameter (in)'.</translation>
</message>
<message>
<source>These columns of {0} were not used: {1}. If one matters, rename it to one of: {2}.</source>
<translation>Estas columnas de {0} no se usaron: {1}. Si alguna importa, dele uno de estos nombres: {2}.</translation>
</message>
<message>
<source>Columns of {0}: {1}</source>
<translation>Columnas de {0}: {1}</translation>
</message>
<message>
<source>Columns of {0} that were ignored: {1}</source>
<translation>Columnas de {0} que se ignoraron: {1}</translation>
</message>
<message>
<source>The leakage exponent must be from 0.1 to 3, not {0:g}.</source>
<translation>El exponente de fugas debe estar entre 0.1 y 3, no {0:g}.</translation>
</message>
<message>
<source>The leakage share{0} must be from 0 to 90%, not {1:g}.</source>
<translation>El porcentaje de fugas{0} debe estar entre 0 y 90%, no {1:g}.</translation>
</message>
<message>
<source>The leakage volume{0} cannot be {1:g}.</source>
<translation>El volumen de fugas{0} no puede ser {1:g}.</translation>
</message>
<message>
<source>Give a share or a volume, not both, for zone {0}.</source>
<translation>Indique un porcentaje o un volumen, no ambos, para la zona {0}.</translation>
</message>
<message>
<source>One daily volume cannot be met zone by zone. Give a volume for each zone, or a share.</source>
<translation>Un único volumen diario no se puede cumplir zona por zona. Indique un volumen para cada zona, o un porcentaje.</translation>
</message>
<message>
<source>The leakage coefficient cannot be {0:g}.</source>
<translation>El coeficiente de fugas no puede ser {0:g}.</translation>
</message>
<message>
<source>The model's own emitters leaked more than the target, so they were scaled down to meet it.</source>
<translation>Los emisores del modelo perdían más que el objetivo, así que se redujeron para cumplirlo.</translation>
</message>
<message>
<source>The leakage{0} cannot come out of the demands: it is {1:,.0f m³/day}, of an inflow of {2:,.0f m³/day}.</source>
<translation>Las fugas{0} no se pueden restar de las demandas: son {1:,.0f m³/day}, de una entrada de {2:,.0f m³/day}.</translation>
</message>
<message>
<source>The zones' leakage is {0:.1f}% off its target, since some lack pressure.</source>
<translation>Las fugas de las zonas se alejan un {0:.1f}% de su objetivo, pues a algunas les falta presión.</translation>
</message>
<message>
<source>, or its own pipe leakage ([LEAKAGE]) exceeds it</source>
<translation>, o sus propias fugas en tuberías ([LEAKAGE]) lo superan</translation>
</message>
<message>
<source>The leakage target{0} cannot be met: the closest run is {1:.0f}% off. The network lacks the pressure to leak that much{2}.</source>
<translation>No se puede alcanzar el objetivo de fugas{0}: la simulación más cercana se desvía un {1:.0f}%. La red no tiene presión para perder tanto{2}.</translation>
</message>
<message>
<source>The leakage{0} is {1:.1f}% off its target, the closest of {2} runs.</source>
<translation>Las fugas{0} se desvían un {1:.1f}% de su objetivo, en la mejor de {2} simulaciones.</translation>
</message>
<message>
<source> of zone {0}</source>
<translation> de la zona {0}</translation>
</message>
<message>
<source>Leakage per zone needs zone names, in the nodes' field 'zone' or as node tags.</source>
<translation>Las fugas por zona necesitan nombres de zona, en el campo 'zone' de los nodos o como sus etiquetas.</translation>
</message>
<message>
<source>No junction lies in zone {0}. The zones are {1}.</source>
<translation>Ningún nudo está en la zona {0}. Las zonas son {1}.</translation>
</message>
<message>
<source>No demand is supplied, so leakage cannot be a share of the outflow. Check the demands and the sources, or give 'Assign leakage' a daily volume.</source>
<translation>No se suministra ninguna demanda, así que las fugas no pueden ser una parte del caudal de salida. Revise las demandas y las fuentes, o dé un volumen diario a 'Asignar fugas'.</translation>
</message>
<message>
<source>A model has one emitter exponent, so its own emitters went from {0:g} to {1:g}. Each still leaks the same at its mean pressure.</source>
<translation>Un modelo tiene un solo exponente de emisores, así que los suyos pasaron de {0:g} a {1:g}. Cada uno sigue perdiendo lo mismo a su presión media.</translation>
</message>
<message>
<source>Check the controls and the valves' settings, or allow more trials.</source>
<translation>Revise los controles y las consignas de las válvulas, o permita más iteraciones.</translation>
</message>
<message>
<source>EPANET does not converge at {0} into the run.</source>
<translation>EPANET no converge a las {0} de simulación.</translation>
</message>
<message>
<source>It is cut off from every source at times.</source>
<translation>Queda aislado de todas las fuentes a ratos.</translation>
</message>
<message>
<source>Check the closed links round it.</source>
<translation>Revise las líneas cerradas a su alrededor.</translation>
</message>
<message>
<source>Its pressure falls to {0:.1f m} at {1}, below the {2:g m} required.</source>
<translation>Su presión baja a {0:.1f m} a las {1}, por debajo de los {2:g m} requeridos.</translation>
</message>
<message>
<source>Check its elevation and demand. No design takes it below today's lowest.</source>
<translation>Revise su cota y su demanda. Ningún diseño lo deja por debajo de su mínima de hoy.</translation>
</message>
<message>
<source>Today's network cannot supply its customers: {0} of {1} with demand go dry at times ({2}).</source>
<translation>La red actual no puede abastecer a sus clientes: {0} de {1} con demanda se quedan a veces sin agua ({2}).</translation>
</message>
<message>
<source>Tanks run dry ({0}), the first at {1}.</source>
<translation>Hay depósitos que se vacían ({0}), el primero a las {1}.</translation>
</message>
<message>
<source>{0} The model is a snapshot, whose pumps and controls were not set up for a whole day.</source>
<translation>{0} El modelo es de un solo instante, y sus bombas y controles no se prepararon para un día entero.</translation>
</message>
<message>
<source>{0} Check the pumps, their controls and the demands.</source>
<translation>{0} Revise las bombas, sus controles y las demandas.</translation>
</message>
<message>
<source>They are cut off from every source. Check the closed links, the pumps and their controls.</source>
<translation>Están aislados de toda fuente. Revise las líneas cerradas, las bombas y sus controles.</translation>
</message>
<message>
<source>The sources lack the head to reach them. Check the elevations, the demands and the pipes' bores.</source>
<translation>A las fuentes les falta altura para llegar a ellos. Revise las cotas, las demandas y los diámetros.</translation>
</message>
<message>
<source>Cut off from every source at some time</source>
<translation>Aislado de todas las fuentes en algún momento</translation>
</message>
<message>
<source>Mean pressure from {0:02d}:00</source>
<translation>Presión media desde las {0:02d}:00</translation>
</message>
<message>
<source>Mean pressure</source>
<translation>Presión media</translation>
</message>
<message>
<source>Lowest pressure</source>
<translation>Presión mínima</translation>
</message>
<message>
<source>Highest pressure</source>
<translation>Presión máxima</translation>
</message>
<message>
<source>Mean head</source>
<translation>Altura piezométrica media</translation>
</message>
<message>
<source>Demand supplied</source>
<translation>Demanda suministrada</translation>
</message>
<message>
<source>Demand not supplied</source>
<translation>Demanda no suministrada</translation>
</message>
<message>
<source>Leakage</source>
<translation>Fugas</translation>
</message>
<message>
<source>Mean flow</source>
<translation>Caudal medio</translation>
</message>
<message>
<source>Least flow</source>
<translation>Caudal mínimo</translation>
</message>
<message>
<source>Greatest flow</source>
<translation>Caudal máximo</translation>
</message>
<message>
<source>Highest velocity</source>
<translation>Velocidad máxima</translation>
</message>
<message>
<source>Greatest head loss, or a pump's gain</source>
<translation>Mayor pérdida de carga, o altura de una bomba</translation>
</message>
<message>
<source>Time open</source>
<translation>Tiempo abierta</translation>
</message>
<message>
<source>Mean flow from {0:02d}:00</source>
<translation>Caudal medio desde las {0:02d}:00</translation>
</message>
<message>
<source>{0} on day {1}</source>
<translation>{0} del día {1}</translation>
</message>
<message>
<source>{0} This was at {1} into the run.</source>
<translation>{0} Ocurrió a las {1} de simulación.</translation>
</message>
<message>
<source>EPANET needed over {0:,} steps to reach {1}, more than can be kept. A tank or a control may be switching back and forth.</source>
<translation>EPANET necesitó más de {0:,} pasos para llegar a {1}, más de los que se pueden guardar. Puede que un depósito o un control esté conmutando sin parar.</translation>
</message>
<message>
<source>EPANET did not converge at {0} into the run, and the model's option 'Unbalanced Stop' ended it there. Allow more trials, or set 'Unbalanced Continue 10'.</source>
<translation>EPANET no convergió a las {0} de simulación, y la opción 'Unbalanced Stop' del modelo la terminó ahí. Permita más iteraciones, o ponga 'Unbalanced Continue 10'.</translation>
</message>
<message>
<source>With this design: {0}</source>
<translation>Con este diseño: {0}</translation>
</message>
<message>
<source>EPANET did not converge at {0} into the run. The figures of those steps are unreliable.</source>
<translation>EPANET no convergió a las {0} de simulación. Las cifras de esos pasos no son fiables.</translation>
</message>
<message>
<source>More pumps and valves cannot do their work at times: {0}.</source>
<translation>Más bombas y válvulas no pueden cumplir su función a ratos: {0}.</translation>
</message>
<message>
<source>Pump {0} cannot deliver the head that it faces, and stands still {1}.</source>
<translation>La bomba {0} no puede dar la altura que se le pide, y queda parada {1}.</translation>
</message>
<message>
<source>Pump {0} cannot deliver the flow: it runs beyond the end of its curve {1}.</source>
<translation>La bomba {0} no puede dar el caudal: trabaja más allá del final de su curva {1}.</translation>
</message>
<message>
<source>{0} {1} does not hold its setting {2}.</source>
<translation>La {0} {1} no mantiene su consigna {2}.</translation>
</message>
<message>
<source>{0} {1} cannot pass the demand behind it {2}. The rest counts as not supplied.</source>
<translation>La {0} {1} no deja pasar la demanda que tiene detrás {2}. El resto cuenta como no suministrado.</translation>
</message>
<message>
<source>{0} {1} cannot pass the flow that it is set to {2}.</source>
<translation>La {0} {1} no puede dar el caudal de su consigna {2}.</translation>
</message>
<message>
<source>in the snapshot</source>
<translation>en la instantánea</translation>
</message>
<message>
<source>for {0:.3g} h, first at {1}</source>
<translation>durante {0:.3g} h, por primera vez a las {1}</translation>
</message>
<message>
<source>Cut off from every source {0}, and so without pressure: {1} ({2})</source>
<translation>Aislados de toda fuente {0}, y por tanto sin presión: {1} ({2})</translation>
</message>
<message>
<source>{0}, behind {1}.</source>
<translation>{0}, detrás de {1}.</translation>
</message>
<message>
<source>Pressure is negative at {0} ({1}). The lowest is {2:,.1f m}, at {3} at {4}.</source>
<translation>La presión es negativa en {0} ({1}). La mínima es {2:,.1f m}, en {3} a las {4}.</translation>
</message>
<message>
<source>busy day</source>
<translation>día punta</translation>
</message>
<message>
<source>quiet day</source>
<translation>día tranquilo</translation>
</message>
<message>
<source>early day</source>
<translation>día adelantado</translation>
</message>
<message>
<source>late day</source>
<translation>día retrasado</translation>
</message>
<message>
<source>week</source>
<translation>semana</translation>
</message>
<message>
<source>This line of the model's title cannot be read. Mend or delete it: {0}</source>
<translation>Esta línea del título del modelo no se puede leer. Corríjala o bórrela: {0}</translation>
</message>
<message>
<source>the whole network</source>
<translation>toda la red</translation>
</message>
<message>
<source>the area of {0}</source>
<translation>el área de {0}</translation>
</message>
<message>
<source>The meters of {0} do not cover every hour of the day, so it was not fitted.</source>
<translation>Los contadores de {0} no cubren todas las horas del día, así que no se ajustó.</translation>
</message>
<message>
<source>More water leaves {0} than enters, so it was not fitted. Check its meters.</source>
<translation>De {0} sale más agua de la que entra, así que no se ajustó. Revise sus contadores.</translation>
</message>
<message>
<source>The flows give the whole inflow of no part of the network, for every hour of the day. Give a flow for each link into a district, or for the links at the reservoirs ({0}), or a zone's net inflow under its name.</source>
<translation>Los caudales no dan la entrada completa de ninguna parte de la red en todas las horas del día. Indique un caudal para cada línea de entrada a un sector, o para las líneas de los embalses ({0}), o la entrada neta de una zona con su nombre.</translation>
</message>
<message>
<source>No meter shows what {0} use ({1}). They keep the model's leakage, or if it has none leak as much for each km as the rest.</source>
<translation>Ningún contador muestra lo que consumen {0} ({1}). Conservan las fugas del modelo o, si no tiene, pierden por km lo mismo que el resto.</translation>
</message>
<message>
<source>the flows do not show the step in pressure clearly enough</source>
<translation>los caudales no muestran con claridad el escalón de presión</translation>
</message>
<message>
<source>the pressures do not vary enough from day to day</source>
<translation>las presiones no varían lo bastante de un día a otro</translation>
</message>
<message>
<source>no pressures were given</source>
<translation>no se indicaron presiones</translation>
</message>
<message>
<source>N1 was not fitted, since {0}. It stays {1:g}. A week at a lower pressure would show it.</source>
<translation>N1 no se ajustó, porque {0}. Sigue en {1:g}. Una semana a menor presión lo revelaría.</translation>
</message>
<message>
<source>The model is too far off to design on: it misses {0} by more than {1:g m} or {2:g}% of the flow. Check its elevations, valves, pumps and roughness, and where those sensors are.</source>
<translation>El modelo se aleja demasiado para diseñar con él: falla en {0} por más de {1:g m} o del {2:g}% del caudal. Revise sus cotas, válvulas, bombas y rugosidades, y dónde están esos sensores.</translation>
</message>
<message>
<source>IMPLAUSIBLE: the flow of {0} is not least {1}, but in the hour from {2}. Its leakage was judged by that hour. Check the times and their time zone, and whether a tank fills at night.</source>
<translation>INVEROSÍMIL: el caudal de {0} no es mínimo {1}, sino en la hora que empieza a las {2}. Sus fugas se estimaron con esa hora. Compruebe las horas y su huso, y si un depósito se llena de noche.</translation>
</message>
<message>
<source>Give the flow or the level of tank {0}.</source>
<translation>Indique el caudal o el nivel del depósito {0}.</translation>
</message>
<message>
<source>Give its night use, or a longer record.</source>
<translation>Indique su consumo nocturno, o un registro más largo.</translation>
</message>
<message>
<source>The data cannot tell leakage from demand in {0}. All that the model's demand does not explain was counted as leakage: with {1:g}% more or less demand, that is {2:,.0f (m³/day)} to {3:,.0f m³/day}. {4}</source>
<translation>Los datos no distinguen las fugas de la demanda en {0}. Todo lo que la demanda del modelo no explica se contó como fugas: con un {1:g}% más o menos de demanda, son de {2:,.0f (m³/day)} a {3:,.0f m³/day}. {4}</translation>
</message>
<message>
<source>The night use of {0} was not given, so {1:.3g L/s} was assumed, from {2}. If it is {3:g}% more or less, the leakage is {4:,.0f (m³/day)} to {5:,.0f m³/day}.</source>
<translation>No se indicó el consumo nocturno de {0}, así que se supusieron {1:.3g L/s}, según {2}. Si es un {3:g}% mayor o menor, las fugas son de {4:,.0f (m³/day)} a {5:,.0f m³/day}.</translation>
</message>
<message>
<source>The night use given for {0} is more than its night flow, so it was given no leakage.</source>
<translation>El consumo nocturno indicado para {0} supera su caudal nocturno, así que no se le asignaron fugas.</translation>
</message>
<message>
<source>No meter parts the zones {0}, so they were fitted as one.</source>
<translation>Ningún contador separa las zonas {0}, así que se ajustaron como una sola.</translation>
</message>
<message>
<source>The model's demands are constant, so the fit starts from a residential daily pattern.</source>
<translation>Las demandas del modelo son constantes, así que el ajuste parte de un patrón diario residencial.</translation>
</message>
<message>
<source>night flow</source>
<translation>caudal nocturno</translation>
</message>
<message>
<source>daily inflow</source>
<translation>entrada diaria</translation>
</message>
<message>
<source>Comparing needs {0} measured nights within {1} days on each side of {2}. These lack them: {3}.</source>
<translation>Para comparar hacen falta {0} noches medidas en los {1} días a cada lado del {2}. No las tienen: {3}.</translation>
</message>
<message>
<source>The record of {0} is too short to show how the seasons move it, so its range is a rough one. Give a year or more, and untouched zones beside it.</source>
<translation>El registro de {0} es demasiado corto para mostrar cómo lo mueven las estaciones, así que su intervalo es aproximado. Dé un año o más, y zonas sin cambios junto a él.</translation>
</message>
<message>
<source>{0} shows under {1:g m} nearly all the time, as a logger does that is dead or not connected. It was left out. If it is sound, check its unit.</source>
<translation>{0} marca menos de {1:g m} casi siempre, como un registrador averiado o sin conectar. Se omitió. Si funciona, compruebe su unidad.</translation>
</message>
<message>
<source>{0} mostly shows one value. It was kept, since a PRV may hold it so.</source>
<translation>{0} muestra casi siempre un mismo valor. Se conservó, porque una VRP puede mantenerlo así.</translation>
</message>
<message>
<source>in a flat line</source>
<translation>en una línea plana</translation>
</message>
<message>
<source>in a spike or dropout</source>
<translation>en un pico o una caída</translation>
</message>
<message>
<source>below zero</source>
<translation>bajo cero</translation>
</message>
<message>
<source>{0:,} {1} (first on {2})</source>
<translation>{0:,} {1} (la primera el {2})</translation>
</message>
<message>
<source>Readings of {0} that were left out: {1}.</source>
<translation>Lecturas de {0} que se omitieron: {1}.</translation>
</message>
<message>
<source>{0} has a reading every {1:.3g} h, which cannot show the night. Export it with a step of an hour or less, and with the time of day.</source>
<translation>{0} tiene una lectura cada {1:.3g} h, lo que no permite ver la noche. Expórtelo con un paso de una hora o menos, y con la hora del día.</translation>
</message>
<message>
<source>{0} only ever rises, like a meter's running total. Export its flows.</source>
<translation>{0} solo sube, como el totalizador de un contador. Exporte sus caudales.</translation>
</message>
<message>
<source>{0} must be a date such as 2024-03-31, not '{1}'.</source>
<translation>{0} debe ser una fecha como 2024-03-31, no '{1}'.</translation>
</message>
<message>
<source>Line {0} of {1} has '{2}', which is no date in the order of the others. Check the order of day and month, or write the dates as 2024-03-31.</source>
<translation>La línea {0} de {1} tiene '{2}', que no es una fecha en el orden de las demás. Revise el orden de día y mes, o escriba las fechas como 2024-03-31.</translation>
</message>
<message>
<source>The dates of {0} could have the day or the month first, as '{1}' in line {2}. Set 'Order of dates' (DATE_ORDER).</source>
<translation>Las fechas de {0} podrían llevar primero el día o el mes, como '{1}' en la línea {2}. Indique 'Orden de las fechas' (DATE_ORDER).</translation>
</message>
<message>
<source>Name</source>
<translation>Nombre</translation>
</message>
<message>
<source>Node</source>
<translation>Nodo</translation>
</message>
<message>
<source>Time</source>
<translation>Hora</translation>
</message>
<message>
<source>People</source>
<translation>Habitantes</translation>
</message>
<message>
<source>Connections</source>
<translation>Acometidas</translation>
</message>
<message>
<source>Mains</source>
<translation>Tuberías</translation>
</message>
<message>
<source>Night use of large users</source>
<translation>Consumo nocturno de grandes usuarios</translation>
</message>
<message>
<source>BUDGET needs prices in its own currency, and the placeholders are in kroner. Give both the cost of water and a PRV's price in PRICE_LIST, or set CURRENCY to NOK.</source>
<translation>BUDGET necesita precios en su misma moneda, y los provisionales están en coronas. Indique el coste del agua y el precio de una VRP en PRICE_LIST, o ponga NOK en CURRENCY.</translation>
</message>
<message>
<source>the head</source>
<translation>la altura</translation>
</message>
<message>
<source>the pressure at its elevation</source>
<translation>la presión en su cota</translation>
</message>
<message>
<source>the pressure at junction {0}</source>
<translation>la presión en el nudo {0}</translation>
</message>
<message>
<source>{0} reads {1:.1f m}, but reservoir {2} has a head of {3:.1f m}. Check its unit, or give the logger's 'elevation'.</source>
<translation>{0} marca {1:.1f m}, pero el embalse {2} tiene una altura de {3:.1f m}. Revise su unidad, o indique la 'elevation' del registrador.</translation>
</message>
<message>
<source>{0} was read as {1}: a head of {2:.1f metres}</source>
<translation>{0} se leyó como {1}: una altura de {2:.1f metres}</translation>
</message>
<message>
<source>roughness of a group</source>
<translation>rugosidad de un grupo</translation>
</message>
<message>
<source>roughness of a neighbourhood</source>
<translation>rugosidad de un barrio</translation>
</message>
<message>
<source>roughness of one main</source>
<translation>rugosidad de una arteria</translation>
</message>
<message>
<source>PRV setting</source>
<translation>consigna de VRP</translation>
</message>
<message>
<source>loss coefficient</source>
<translation>coeficiente de pérdidas</translation>
</message>
<message>
<source>head of a source</source>
<translation>altura de una fuente</translation>
</message>
<message>
<source>leakage exponent</source>
<translation>exponente de fugas</translation>
</message>
<message>
<source>suspected valve</source>
<translation>válvula sospechosa</translation>
</message>
<message>
<source>or this link</source>
<translation>o esta línea</translation>
</message>
<message>
<source>faulty logger</source>
<translation>registrador defectuoso</translation>
</message>
<message>
<source>doubtful hydrant test</source>
<translation>ensayo de hidrante dudoso</translation>
</message>
<message>
<source>This one may be {0} in place of {1}.</source>
<translation>Puede que esta sea la que está {0}, en lugar de {1}.</translation>
</message>
<message>
<source>Logger {0} was left out of the fit: {1}.</source>
<translation>El registrador {0} quedó fuera del ajuste: {1}.</translation>
</message>
<message>
<source>The hydrant test at {0}, at {1}, is in doubt: {2}.</source>
<translation>El ensayo de hidrante en {0}, a las {1}, es dudoso: {2}.</translation>
</message>
<message>
<source>The readings suggest that link {0} is {1}, and the calibrated model has it so.</source>
<translation>Las lecturas sugieren que la línea {0} está {1}, y así la tiene el modelo calibrado.</translation>
</message>
<message>
<source>Link {0} may be {1}. The readings do not prove that, so the model keeps it as it was.</source>
<translation>La línea {0} puede estar {1}. Las lecturas no lo demuestran, así que el modelo la deja como estaba.</translation>
</message>
<message>
<source>{0} It could also be {1}.</source>
<translation>{0} También podría ser {1}.</translation>
</message>
<message>
<source>The mean of a day. The model now follows the log's mean day.</source>
<translation>La media de un día. El modelo sigue ahora el día medio del registro.</translation>
</message>
<message>
<source>The loggers differ from the model by about this much at all hours.</source>
<translation>Los registradores difieren del modelo en más o menos esta cantidad a todas horas.</translation>
</message>
<message>
<source>It rests on {0}.</source>
<translation>Se basa en {0}.</translation>
</message>
<message>
<source>it reads {0:.1f} where the model has {1:.1f m}, as if it were in {2}</source>
<translation>marca {0:.1f} donde el modelo tiene {1:.1f m}, como si estuviera en {2}</translation>
</message>
<message>
<source>its clock seems to be {0} h ahead of the meters'</source>
<translation>su reloj parece ir {0} h adelantado respecto al de los contadores</translation>
</message>
<message>
<source>its clock seems to be {0} h behind the meters'</source>
<translation>su reloj parece ir {0} h atrasado respecto al de los contadores</translation>
</message>
<message>
<source>it is {0:.1f m} off the model that fits the other loggers, so its place, its height or its gauge may be wrong, or a valve beside it</source>
<translation>se aleja {0:.1f m} del modelo que se ajusta a los demás registradores, así que puede fallar su lugar, su cota o su manómetro, o una válvula a su lado</translation>
</message>
<message>
<source>{0}. Its readings are like those at {1}</source>
<translation>{0}. Sus lecturas se parecen a las de {1}</translation>
</message>
<message>
<source>The hydrant tests' pressures were taken to be in {0}: they read {1:.1f} where the model has {2:.1f m}.</source>
<translation>Se supuso que las presiones de los ensayos de hidrantes están en {0}: marcan {1:.1f} donde el modelo tiene {2:.1f m}.</translation>
</message>
<message>
<source>The hydrant tests' flows were taken to be in gpm.</source>
<translation>Se supuso que los caudales de los ensayos de hidrantes están en gpm.</translation>
</message>
<message>
<source>its pressure drops by {0:.1f m} where the model's drops by {1:.1f m}, and no pipe is that smooth. If its flow is in another unit, head the column so, as in 'flow (m3/h)'. If it was read at another junction, name that as its 'gauge'</source>
<translation>su presión cae {0:.1f m} donde la del modelo cae {1:.1f m}, y ninguna tubería es tan lisa. Si su caudal está en otra unidad, indíquela en el título de la columna, como en 'flow (m3/h)'. Si se leyó en otro nudo, indíquelo como su 'gauge'</translation>
</message>
<message>
<source>its static pressure is {0:.1f m} where the model has {1:.1f m}. If it is in another unit, head the columns so, as in 'static (bar)'. If it was read at another junction, name that as its 'gauge'</source>
<translation>su presión estática es de {0:.1f m} donde el modelo tiene {1:.1f m}. Si está en otra unidad, indíquela en el título de las columnas, como en 'static (bar)'. Si se leyó en otro nudo, indíquelo como su 'gauge'</translation>
</message>
<message>
<source>the loggers contradict it, and {0}</source>
<translation>los registradores lo contradicen, y {0}</translation>
</message>
<message>
<source>the model misses its static pressure by {0:.1f m} and its drop by {1:.1f m}. Check its units, the junction at which it was read, and the valves nearby</source>
<translation>el modelo se aparta {0:.1f m} de su presión estática y {1:.1f m} de su caída. Compruebe sus unidades, el nudo en que se leyó y las válvulas cercanas</translation>
</message>
<message>
<source>Hydrant test</source>
<translation>Ensayo de hidrante</translation>
</message>
<message>
<source>it must be at a junction</source>
<translation>debe estar en un nudo</translation>
</message>
<message>
<source>its 'residual' pressure is above its 'static' one</source>
<translation>su presión 'residual' es mayor que la 'static'</translation>
</message>
<message>
<source>it needs a '{0}' above zero</source>
<translation>necesita un valor de '{0}' mayor que cero</translation>
</message>
<message>
<source>it needs a 'time', such as 2024-03-31 14:30 or 14:30</source>
<translation>necesita un valor de 'time', como 2024-03-31 14:30 o 14:30</translation>
</message>
<message>
<source>the date of '{0}' is not clear. Write it as 2024-03-31</source>
<translation>la fecha de '{0}' no está clara. Escríbala como 2024-03-31</translation>
</message>
<message>
<source>No pressure at a junction was given, so only leakage and demand were fitted.</source>
<translation>No se dio ninguna presión en un nudo, así que solo se ajustaron las fugas y la demanda.</translation>
</message>
<message>
<source>Balancing the water</source>
<translation>Haciendo el balance de agua</translation>
</message>
<message>
<source>Seeking shut valves and faulty loggers</source>
<translation>Buscando válvulas cerradas y registradores defectuosos</translation>
</message>
<message>
<source>Fitting roughness and settings</source>
<translation>Ajustando rugosidades y consignas</translation>
</message>
<message>
<source>Judging the fit on data that were left out</source>
<translation>Juzgando el ajuste con datos que quedaron fuera</translation>
</message>
<message>
<source>Place to visit: {0}</source>
<translation>Lugar que visitar: {0}</translation>
</message>
<message>
<source>With no link layer, GROUP_FIELD must be one of {0}, not '{1}'.</source>
<translation>Sin capa de líneas, GROUP_FIELD debe ser uno de {0}, no '{1}'.</translation>
</message>
<message>
<source>The groups name links that are not in the network: {0}.</source>
<translation>Los grupos nombran líneas que no están en la red: {0}.</translation>
</message>
<message>
<source>In no group, so with their roughness left alone: {0} ({1}).</source>
<translation>Sin grupo, y por tanto con su rugosidad intacta: {0} ({1}).</translation>
</message>
<message>
<source>roughness {0}</source>
<translation>rugosidad {0}</translation>
</message>
<message>
<source>before</source>
<translation>antes</translation>
</message>
<message>
<source>fitted</source>
<translation>ajustado</translation>
</message>
<message>
<source>logger left out</source>
<translation>sin ese registrador</translation>
</message>
<message>
<source>day left out</source>
<translation>sin ese día</translation>
</message>
<message>
<source>The sensors of {0} need a name each: '{1}' is not.</source>
<translation>Los sensores de {0} necesitan un nombre propio: '{1}' no lo es.</translation>
</message>
<message>
<source>{0} has two readings at {1:,} times, first on {2}. Their mean was used.</source>
<translation>{0} tiene dos lecturas en {1:,} instantes, el primero el {2}. Se usó su media.</translation>
</message>
<message>
<source>The times of {0} are on a 12-hour clock, with no AM or PM. Export them on a 24-hour clock.</source>
<translation>Las horas de {0} son de un reloj de 12 horas, sin AM ni PM. Expórtelas con un reloj de 24 horas.</translation>
</message>
<message>
<source>{0} has several readings at one time in {1}, first on {2}. If they are of several sensors, give each a column, or name it in a column headed 'sensor'.</source>
<translation>{0} tiene varias lecturas en un mismo instante en {1}, por primera vez el {2}. Si son de varios sensores, dé una columna a cada uno, o nómbrelo en una columna 'sensor'.</translation>
</message>
<message>
<source>The meters {0} were kept apart. To make one zone of them, give its inlets and outlets in the zone facts.</source>
<translation>Los contadores {0} se mantuvieron separados. Para hacer de ellos una zona, indique sus entradas y salidas en los datos de las zonas.</translation>
</message>
<message>
<source>The meters {0} were added up, as the inflow of {1}.</source>
<translation>Los contadores {0} se sumaron, como entrada de {1}.</translation>
</message>
<message>
<source>These pressures belong to no zone, and were not used: {0}. Name each as its zone, or give it as the 'logger' in the zone facts.</source>
<translation>Estas presiones no pertenecen a ninguna zona, y no se usaron: {0}. Nombre cada una como su zona, o indíquela como 'logger' en los datos de las zonas.</translation>
</message>
<message>
<source>The zone facts name the logger {0}, which is not among the pressures.</source>
<translation>Los datos de las zonas nombran el registrador {0}, que no está entre las presiones.</translation>
</message>
<message>
<source>its usual reading</source>
<translation>su lectura habitual</translation>
</message>
<message>
<source>Zone {0} has the meter {1}, which is not among the flows.</source>
<translation>La zona {0} tiene el contador {1}, que no está entre los caudales.</translation>
</message>
<message>
<source>The zone facts name zones that have no flows: {0}.</source>
<translation>Los datos de las zonas nombran zonas sin caudales: {0}.</translation>
</message>
<message>
<source>No sound flow was measured {0}. Check the times of the flows.</source>
<translation>No se midió ningún caudal fiable {0}. Revise las horas de los caudales.</translation>
</message>
<message>
<source>No night was measured in {0}.</source>
<translation>No se midió ninguna noche en {0}.</translation>
</message>
<message>
<source>IMPLAUSIBLE: the night flow of {0} is above its mean flow. Check the times and their time zone, and whether a tank fills at night.</source>
<translation>INVEROSÍMIL: el caudal nocturno de {0} supera su caudal medio. Compruebe las horas y su huso, y si un depósito se llena de noche.</translation>
</message>
<message>
<source>IMPLAUSIBLE: {0} has an ILI of over {1:g}. Check the units of its flow and its facts.</source>
<translation>INVEROSÍMIL: {0} tiene un ILI de más de {1:g}. Compruebe las unidades de su caudal y de sus datos.</translation>
</message>
<message>
<source>No night use is known for {0}, so the whole night flow counts as leakage, which is too much. Give the people or the connections in the zone facts.</source>
<translation>No se conoce el consumo nocturno de {0}, así que todo el caudal nocturno cuenta como fugas, lo que es excesivo. Indique los habitantes o las acometidas en los datos de las zonas.</translation>
</message>
<message>
<source>The night use of {0} is more than its night flow. Check its facts and its meter.</source>
<translation>El consumo nocturno de {0} supera su caudal nocturno. Revise sus datos y su contador.</translation>
</message>
<message>
<source>No whole day of pressures was given for {0}, so leakage was taken to run at the night's rate for 24 h. Where pressure falls by day, it is less.</source>
<translation>No se indicó un día completo de presiones para {0}, así que se supuso que las fugas siguen al ritmo de la noche las 24 h. Donde la presión baja de día, son menores.</translation>
</message>
<message>
<source>water saved</source>
<translation>agua ahorrada</translation>
</message>
<message>
<source>PRV outlet</source>
<translation>salida de la VRP</translation>
</message>
<message>
<source>not measured</source>
<translation>sin medir</translation>
</message>
<message>
<source>short at times</source>
<translation>insuficiente a veces</translation>
</message>
<message>
<source>above the promise</source>
<translation>por encima de lo previsto</translation>
</message>
<message>
<source>below the promise</source>
<translation>por debajo de lo previsto</translation>
</message>
<message>
<source>not yet proven</source>
<translation>aún sin demostrar</translation>
</message>
<message>
<source>as promised</source>
<translation>según lo previsto</translation>
</message>
<message>
<source>It is not clear where in the scheme these loggers are: {0}. Name each as one of: {1}.</source>
<translation>No está claro dónde están estos registradores en el plan: {0}. Nombre cada uno como uno de: {1}.</translation>
</message>
<message>
<source>fixed PRV</source>
<translation>VRP fija</translation>
</message>
<message>
<source>PRV with a controller</source>
<translation>VRP con controlador</translation>
</message>
<message>
<source>No column of {0} holds readings in {1} or a like unit.</source>
<translation>Ninguna columna de {0} tiene lecturas en {1} o una unidad similar.</translation>
</message>
<message>
<source>{0}, sheet '{1}'</source>
<translation>{0}, hoja '{1}'</translation>
</message>
<message>
<source>The sheet '{0}' of {1} has no dates, and was not read.</source>
<translation>La hoja '{0}' de {1} no tiene fechas, y no se leyó.</translation>
</message>
<message>
<source>These lines of {0} have fewer values than headings, and count as gaps: {1}.</source>
<translation>Estas líneas de {0} tienen menos valores que encabezados, y cuentan como huecos: {1}.</translation>
</message>
<message>
<source>The dates of {0} run from {1} to {2}, which is too long for {3} sensors. Is one of them wrong?</source>
<translation>Las fechas de {0} van del {1} al {2}, demasiado para {3} sensores. ¿Hay alguna errónea?</translation>
</message>
<message>
<source>{0}: column '{1}', in {2}, from {3} to {4}, every {5:.3g} min, mean {6:,.2f} {2}</source>
<translation>{0}: columna '{1}', en {2}, del {3} al {4}, cada {5:.3g} min, media {6:,.2f} {2}</translation>
</message>
<message>
<source>No unit is given in {0} for {1}, so {2} was assumed.</source>
<translation>En {0} no se indica la unidad de {1}, así que se supuso {2}.</translation>
</message>
<message>
<source>zone inflow</source>
<translation>entrada de zona</translation>
</message>
<message>
<source>flow</source>
<translation>caudal</translation>
</message>
<message>
<source>pressure</source>
<translation>presión</translation>
</message>
<message>
<source>{0} is the name of both a link and a zone. Rename the zone.</source>
<translation>{0} es a la vez el nombre de una línea y de una zona. Cambie el nombre de la zona.</translation>
</message>
<message>
<source>These flows are named after no link and no zone of the model: {0}. Head each with its link's id, or with its zone's name ({1}).</source>
<translation>Estos caudales no llevan el nombre de ninguna línea ni zona del modelo: {0}. Titule cada uno con el id de su línea, o con el nombre de su zona ({1}).</translation>
</message>
<message>
<source>the nodes have no 'zone' or tag</source>
<translation>los nodos no tienen 'zone' ni etiqueta</translation>
</message>
<message>
<source>These pressures have no place in the model, and were not used: {0}. Give each a point with its name among the loggers, or head it with its node's id.</source>
<translation>Estas presiones no tienen lugar en el modelo, y no se usaron: {0}. Dé a cada una un punto con su nombre entre los registradores, o titúlela con el id de su nodo.</translation>
</message>
<message>
<source>it must be one point, or have a 'node'</source>
<translation>debe ser un solo punto, o tener un 'node'</translation>
</message>
<message>
<source>the loggers</source>
<translation>los registradores</translation>
</message>
<message>
<source>Logger</source>
<translation>Registrador</translation>
</message>
<message>
<source>it needs a 'name' that no other has, as its column of pressures is headed</source>
<translation>necesita un 'name' que no tenga otro, igual al título de su columna de presiones</translation>
</message>
<message>
<source>{0} counts against the direction of its link, so its sign was changed.</source>
<translation>{0} cuenta en sentido contrario al de su línea, así que se le cambió el signo.</translation>
</message>
<message>
<source>the night use given</source>
<translation>el consumo nocturno indicado</translation>
</message>
<message>
<source>the model's demand, which fits the meters</source>
<translation>la demanda del modelo, que concuerda con los contadores</translation>
</message>
<message>
<source>the model's daily pattern, which fits the meters</source>
<translation>el patrón diario del modelo, que concuerda con los contadores</translation>
</message>
<message>
<source>the model's share of demand at night</source>
<translation>la parte nocturna de la demanda del modelo</translation>
</message>
<message>
<source>the model's demand, which cannot be checked</source>
<translation>la demanda del modelo, que no puede comprobarse</translation>
</message>
<message>
<source>Line {0} of {1} has more values than there are headings. If its numbers have decimal commas, separate the values with semicolons.</source>
<translation>La línea {0} de {1} tiene más valores que encabezados. Si sus números llevan coma decimal, separe los valores con punto y coma.</translation>
</message>
<message>
<source>Line {0} of {1} has '{2}', which may have thousands or decimals. Save the numbers with no thousands mark and with two or four decimals, or save the table as .xlsx.</source>
<translation>La línea {0} de {1} tiene '{2}', que puede tener miles o decimales. Guarde los números sin separador de miles y con dos o cuatro decimales, o guarde la tabla como .xlsx.</translation>
</message>
<message>
<source>Line {0} of {1} has '{2}' where a number is needed.</source>
<translation>La línea {0} de {1} tiene '{2}' donde hace falta un número.</translation>
</message>
<message>
<source>Some cells of {0} hold no number, and count as gaps. The first is '{1}', in line {2}.</source>
<translation>Algunas celdas de {0} no tienen número, y cuentan como huecos. La primera es '{1}', en la línea {2}.</translation>
</message>
<message>
<source>No row of {0} has both a date and a time that can be read.</source>
<translation>Ninguna fila de {0} tiene a la vez una fecha y una hora legibles.</translation>
</message>
<message>
<source>The times of {0} are in UTC, and were taken for clock times. Shift the night to suit.</source>
<translation>Las horas de {0} están en UTC, y se tomaron como hora local. Desplace la noche según convenga.</translation>
</message>
<message>
<source>Line {0} of {1} has '{2}' where a date and time are needed.</source>
<translation>La línea {0} de {1} tiene '{2}' donde hacen falta fecha y hora.</translation>
</message>
<message>
<source>Line {0} of {1} has no date, and was left out.</source>
<translation>La línea {0} de {1} no tiene fecha, y se omitió.</translation>
</message>
<message>
<source>A row of headings must name the columns of {0}, above line {1}.</source>
<translation>Una fila de encabezados debe nombrar las columnas de {0}, antes de la línea {1}.</translation>
</message>
<message>
<source>No column of dates was found in {0}. Give one such as 2024-03-31 02:15, or the date and the time apart.</source>
<translation>No se encontró una columna de fechas en {0}. Indique una como 2024-03-31 02:15, o la fecha y la hora por separado.</translation>
</message>
<message>
<source>the flows</source>
<translation>los caudales</translation>
</message>
<message>
<source>Each row of {0} names its sensor under '{1}', so it needs one column of values. Head that one 'value'.</source>
<translation>Cada fila de {0} nombra su sensor en '{1}', así que necesita una sola columna de valores. Titúlela 'value'.</translation>
</message>
<message>
<source>The column '{0}' of {1} has no readings.</source>
<translation>La columna '{0}' de {1} no tiene lecturas.</translation>
</message>
<message>
<source>By its name, '{0}' is not one of {1}, so it was left out. If it is, add its unit to it.</source>
<translation>Por su nombre, '{0}' no forma parte de {1}, así que se omitió. Si lo es, añádale su unidad.</translation>
</message>
<message>
<source>{0} is in {1}, so it is not one of {2}.</source>
<translation>{0} está en {1}, así que no es uno de {2}.</translation>
</message>
<message>
<source>A meter's running total must be turned into flows first.</source>
<translation>El totalizador de un contador debe convertirse antes en caudales.</translation>
</message>
<message>
<source>{0:,} rows of {1} were left out, since '{2}' marks them as {3}. If they are sound, delete that column.</source>
<translation>Se omitieron {0:,} filas de {1}, porque '{2}' las marca como {3}. Si son válidas, borre esa columna.</translation>
</message>
<message>
<source>Readings of {1} that were left out: {0:,} with {2}, which looks like a logger's error value.</source>
<translation>Lecturas de {1} que se omitieron: {0:,} con {2}, que parece un valor de error del registrador.</translation>
</message>
<message>
<source>the zone facts</source>
<translation>los datos de las zonas</translation>
</message>
<message>
<source>it needs a 'zone' that no other row has</source>
<translation>necesita una 'zone' que no tenga otra fila</translation>
</message>
<message>
<source>Row {0} of the zone facts: {1}.</source>
<translation>Fila {0} de los datos de las zonas: {1}.</translation>
</message>
<message>
<source>Where a zone's people are not given, {0:g} were assumed for each connection.</source>
<translation>Donde no se indican los habitantes de una zona, se supusieron {0:g} por acometida.</translation>
</message>
<message>
<source>it has {0:g km} of mains. If those are metres, head the column 'mains (m)'</source>
<translation>tiene {0:g km} de tuberías. Si son metros, titule la columna 'mains (m)'</translation>
</message>
<message>
<source>Static potential</source>
<translation>Potencial estático</translation>
</message>
<message>
<source>Dynamic potential</source>
<translation>Potencial dinámico</translation>
</message>
<message>
<source>A valve may pass water forward only</source>
<translation>Admite una válvula que solo pase agua hacia delante</translation>
</message>
<message>
<source>A valve may pass water in reverse only</source>
<translation>Admite una válvula que solo pase agua hacia atrás</translation>
</message>
<message>
<source>The fire that limits it most</source>
<translation>El incendio que más lo limita</translation>
</message>
<message>
<source>Checksum of the inputs</source>
<translation>Suma de control de los datos</translation>
</message>
<message>
<source>Fire flow required</source>
<translation>Caudal de incendio requerido</translation>
</message>
<message>
<source>Estimated capacity, up to {0} times that</source>
<translation>Capacidad estimada, hasta {0} veces ese caudal</translation>
</message>
<message>
<source>Least pressure to spare in its fire</source>
<translation>Menor margen de presión en su incendio</translation>
</message>
<message>
<source>Where that is</source>
<translation>Dónde se da</translation>
</message>
<message>
<source>Fails today</source>
<translation>Falla hoy</translation>
</message>
<message>
<source>Supply paths that it needs</source>
<translation>Rutas de suministro que necesita</translation>
</message>
<message>
<source>Potential</source>
<translation>Potencial</translation>
</message>
<message>
<source>the network has no link {0} from node {1}</source>
<translation>la red no tiene la línea {0} desde el nodo {1}</translation>
</message>
<message>
<source>it needs values in 'static', 'dynamic', 'forward' and 'reverse'</source>
<translation>necesita valores en 'static', 'dynamic', 'forward' y 'reverse'</translation>
</message>
<message>
<source>The potential lacks link {0}. Run 'Fire potential' again.</source>
<translation>Al potencial le falta la línea {0}. Ejecute de nuevo 'Potencial contra incendios'.</translation>
</message>
<message>
<source>The potential was made with other pipes, pressures or fire flows. The design is checked against today's, but may save less.</source>
<translation>El potencial se calculó con otras tuberías, presiones o caudales de incendio. El diseño se comprueba con los actuales, pero puede ahorrar menos.</translation>
</message>
<message>
<source>Estimated saving</source>
<translation>Ahorro estimado</translation>
</message>
<message>
<source>MAX_COST is counted in PRVs, so PRICE_LIST must give a PRV a price above zero.</source>
<translation>MAX_COST se cuenta en VRP, así que PRICE_LIST debe dar a la VRP un precio mayor que cero.</translation>
</message>
<message>
<source>Pressure zone; 0 is the whole network</source>
<translation>Zona de presión; 0 es toda la red</translation>
</message>
<message>
<source>Modulated valves allowed</source>
<translation>Se permiten válvulas moduladas</translation>
</message>
<message>
<source>New fixed PRVs</source>
<translation>VRP fijas nuevas</translation>
</message>
<message>
<source>Modulated PRVs</source>
<translation>VRP moduladas</translation>
</message>
<message>
<source>Valves closed</source>
<translation>Válvulas cerradas</translation>
</message>
<message>
<source>Checked at every fire</source>
<translation>Comprobado en todos los incendios</translation>
</message>
<message>
<source>Most cost, counted in fixed PRVs</source>
<translation>Coste máximo, contado en VRP fijas</translation>
</message>
<message>
<source>A fixed PRV of 150 mm costs 1, and all else follows the price list. By default a modulated one costs 2.</source>
<translation>Una VRP fija de 150 mm cuesta 1, y lo demás sigue la lista de precios. Por defecto, una modulada cuesta 2.</translation>
</message>
<message>
<source>Allow flow-modulated PRVs</source>
<translation>Permitir VRP moduladas por caudal</translation>
</message>
<message>
<source>Off: fixed outlets only.</source>
<translation>Desactivado: solo salidas fijas.</translation>
</message>
<message>
<source>Within the most cost.</source>
<translation>Dentro del coste máximo.</translation>
</message>
<message>
<source>From 'Fire potential', with the same network and fires. Empty: it is worked out.</source>
<translation>De 'Potencial contra incendios', con la misma red y los mismos incendios. Vacío: se calcula.</translation>
</message>
<message>
<source>EPANET does not converge at the peak hour when all demand is met in full, so no fire can be tried. A PSV or FCV that cannot pass the demand behind it is the usual cause: run 'Simulate' to find it, and correct its setting. With a fire flow of 0, no such run is needed.</source>
<translation>EPANET no converge en la hora punta con toda la demanda atendida, así que no se puede probar ningún incendio. La causa habitual es una PSV o FCV que no deja pasar la demanda que tiene detrás: ejecute 'Simular' para encontrarla y corrija su consigna. Con un caudal de incendio de 0 no hace falta ese cálculo.</translation>
</message>
<message>
<source>The resolution must be above zero, not {0:g}.</source>
<translation>La resolución debe ser mayor que cero, no {0:g}.</translation>
</message>
<message>
<source>The target module count must be from {0} to {1} for this network, not {2}.</source>
<translation>El número de módulos debe estar entre {0} y {1} para esta red, no {2}.</translation>
</message>
<message>
<source>the sources</source>
<translation>las fuentes</translation>
</message>
<message>
<source>existing valves</source>
<translation>las válvulas existentes</translation>
</message>
<message>
<source>segmentation by length</source>
<translation>la segmentación por longitud</translation>
</message>
<message>
<source>Meters</source>
<translation>Contadores</translation>
</message>
<message>
<source>Supply lost</source>
<translation>Suministro perdido</translation>
</message>
<message>
<source>The most meters cannot be {0}: {1} must have one, at sources and existing devices, where closing would cut a district off, or where closing is not allowed.</source>
<translation>El máximo de contadores no puede ser {0}: deben llevar uno {1}, en fuentes y dispositivos existentes, donde el cierre aislaría un sector, o donde no se permite cerrar.</translation>
</message>
<message>
<source>cut</source>
<translation>corte</translation>
</message>
<message>
<source>cuts</source>
<translation>cortes</translation>
</message>
<message>
<source>{0}, of which {1} may be closed</source>
<translation>{0}, de los que se pueden cerrar {1}</translation>
</message>
<message>
<source>Of which new</source>
<translation>De ellas, nuevas</translation>
</message>
<message>
<source>Penalty for the deficit, in the same currency as the cost</source>
<translation>Penalización por el déficit, en la misma moneda que el coste</translation>
</message>
<message>
<source>Rows of the front that close it</source>
<translation>Filas del frente que lo cierran</translation>
</message>
<message>
<source>For the penalty: the cost of pumping what is not supplied.</source>
<translation>Para la penalización: el coste de bombear lo que no se suministra.</translation>
</message>
<message>
<source>For the tool's own cuts. Empty: no limit.</source>
<translation>Para los cortes propios de la herramienta. Vacío: sin límite.</translation>
</message>
<message>
<source>Interest on the pumping (% a year)</source>
<translation>Interés sobre el bombeo (% anual)</translation>
</message>
<message>
<source>Years of pumping</source>
<translation>Años de bombeo</translation>
</message>
<message>
<source>Energy price (per kWh)</source>
<translation>Precio de la energía (por kWh)</translation>
</message>
<message>
<source>Pump efficiency (%)</source>
<translation>Rendimiento de la bomba (%)</translation>
</message>
<message>
<source>Points on the borders of the districts (cuts)</source>
<translation>Puntos en los límites de los sectores (cortes)</translation>
</message>
<message>
<source>Placed by their 'link' field, or snapped. Empty: the tool's own.</source>
<translation>Se sitúan por su campo 'link', o se ajustan. Vacío: los de la herramienta.</translation>
</message>
<message>
<source>Objective</source>
<translation>Objetivo</translation>
</message>
<message>
<source>The row chosen saves most within the limits, or costs least with its penalty.</source>
<translation>La fila elegida es la que más ahorra dentro de los límites, o la que menos cuesta con su penalización.</translation>
</message>
<message>
<source>Few meters and most leakage saved</source>
<translation>Pocos contadores y el mayor ahorro de fugas</translation>
</message>
<message>
<source>Least cost</source>
<translation>El menor coste</translation>
</message>
<message>
<source>The first finds better designs.</source>
<translation>El primero encuentra mejores diseños.</translation>
</message>
<message>
<source>Annealing</source>
<translation>Recocido simulado</translation>
</message>
<message>
<source>Genetic search, as in the objective's paper</source>
<translation>Búsqueda genética, como en el artículo del objetivo</translation>
</message>
<message>
<source>All count, existing ones too. Empty or 0: no limit.</source>
<translation>Cuentan todos, también los existentes. Vacío o 0: sin límite.</translation>
</message>
<message>
<source>Widest pipe that may be closed (mm)</source>
<translation>Mayor tubería que se puede cerrar (mm)</translation>
</message>
<message>
<source>Empty: any.</source>
<translation>Vacío: cualquiera.</translation>
</message>
<message>
<source>Most supply that may be lost (%)</source>
<translation>Máximo de suministro que se puede perder (%)</translation>
</message>
<message>
<source>Of today's. At 0 the service rule holds; above, the pressures layer shows who falls short.</source>
<translation>Del actual. Con 0 se cumple la regla de servicio; por encima, la capa de presiones muestra a quién le falta.</translation>
</message>
<message>
<source>Least pipe in a district (m)</source>
<translation>Mínimo de tubería en un sector (m)</translation>
</message>
<message>
<source>Most pipe in a district (m)</source>
<translation>Máximo de tubería en un sector (m)</translation>
</message>
<message>
<source>Existing isolation valves</source>
<translation>Válvulas de corte existentes</translation>
</message>
<message>
<source>They cost nothing to close, nor do the model's TCVs.</source>
<translation>Cerrarlas no cuesta nada, como tampoco las TCV del modelo.</translation>
</message>
<message>
<source>Existing meters</source>
<translation>Contadores existentes</translation>
</message>
<message>
<source>They stay, and cost nothing.</source>
<translation>Se mantienen, y no cuestan nada.</translation>
</message>
<message>
<source>Genetic algorithm</source>
<translation>Algoritmo genético</translation>
</message>
<message>
<source>{0} for least cost (Sharma et al. 2022); penalty multiplier {1:.4g}</source>
<translation>{0} para el menor coste (Sharma et al. 2022); multiplicador de penalización {1:.4g}</translation>
</message>
<message>
<source>{0} for few meters and most leakage saved (Laucelli et al. 2017)</source>
<translation>{0} para pocos contadores y el mayor ahorro de fugas (Laucelli et al. 2017)</translation>
</message>
<message>
<source>A district cannot have at least {0:g metres} and at most {1:g metres} of pipe.</source>
<translation>Un sector no puede tener al menos {0:g metres} y como mucho {1:g metres} de tubería.</translation>
</message>
<message>
<source>The town's size must be from {0} to {1:,} junctions, not {2:,}.</source>
<translation>El tamaño de la ciudad debe estar entre {0} y {1:,} nudos, no {2:,}.</translation>
</message>
<message>
<source>Laying out the town</source>
<translation>Trazando la ciudad</translation>
</message>
<message>
<source>Calibrating its leakage</source>
<translation>Calibrando sus fugas</translation>
</message>
<message>
<source>The fire flow of {0:g L/s} costs about {1:.1f} points of the saving: with none, a design could save {2:.1f}%.</source>
<translation>El caudal de incendio de {0:g L/s} cuesta unos {1:.1f} puntos del ahorro: sin él, un diseño podría ahorrar un {2:.1f}%.</translation>
</message>
<message>
<source>No pipe can take a valve: no link is among the candidates.</source>
<translation>Ninguna tubería admite válvula: ninguna línea está entre las candidatas.</translation>
</message>
<message>
<source>No pipe can take a valve: the candidate links and the area allow none, or only pumps and closed links.</source>
<translation>Ninguna tubería admite válvula: las líneas candidatas y el área no permiten ninguna, o solo bombas y líneas cerradas.</translation>
</message>
<message>
<source>No pipe can take a valve: all that are allowed are mains between pumps and tanks.</source>
<translation>Ninguna tubería admite válvula: todas las permitidas son impulsiones entre bombas y depósitos.</translation>
</message>
<message>
<source>candidate link</source>
<translation>línea candidata</translation>
</message>
<message>
<source>candidate links</source>
<translation>líneas candidatas</translation>
</message>
<message>
<source>New valves</source>
<translation>Válvulas nuevas</translation>
</message>
<message>
<source>Screening by sensitivity, with cut-sets and swaps</source>
<translation>Cribado por sensibilidad, con conjuntos de corte e intercambios</translation>
</message>
<message>
<source>Sequential addition (Creaco and Pezzinga 2018)</source>
<translation>Adición secuencial (Creaco y Pezzinga 2018)</translation>
</message>
<message>
<source>NSGA-II (Creaco and Pezzinga 2018)</source>
<translation>NSGA-II (Creaco y Pezzinga 2018)</translation>
</message>
<message>
<source>The most valves must be from 0 to {0}, not {1}.</source>
<translation>El máximo de válvulas debe estar entre 0 y {0}, no {1}.</translation>
</message>
<message>
<source>A time slot must be a whole number of hours from 1 to 24, not {0}.</source>
<translation>Un tramo horario debe ser un número entero de horas entre 1 y 24, no {0}.</translation>
</message>
<message>
<source>A limit on the cost needs a price list.</source>
<translation>Un límite de coste necesita una lista de precios.</translation>
</message>
<message>
<source>The limit on the cost must be zero or more, not {0:g}.</source>
<translation>El límite de coste debe ser cero o más, no {0:g}.</translation>
</message>
<message>
<source>One fixed setting</source>
<translation>Una consigna fija</translation>
</message>
<message>
<source>A setting for every {0} h from midnight</source>
<translation>Una consigna cada {0} h desde medianoche</translation>
</message>
<message>
<source>Existing valves closed</source>
<translation>Válvulas existentes cerradas</translation>
</message>
<message>
<source>Existing PRVs reset</source>
<translation>VRP existentes reajustadas</translation>
</message>
<message>
<source>{0}: {1:.1f}% saved</source>
<translation>{0}: {1:.1f}% de ahorro</translation>
</message>
<message>
<source>No valve can go in a pump, a closed link or one between sources. Skipped: {0}.</source>
<translation>No puede ir una válvula en una bomba, en una línea cerrada ni en una entre fuentes. Se omitieron: {0}.</translation>
</message>
<message>
<source>No cut, source outlet or existing PRV is among the links and in the area allowed.</source>
<translation>Ningún corte, salida de fuente o VRP existente está entre las líneas y en el área permitidas.</translation>
</message>
<message>
<source>candidate position</source>
<translation>posición candidata</translation>
</message>
<message>
<source>candidate positions</source>
<translation>posiciones candidatas</translation>
</message>
<message>
<source>Devices</source>
<translation>Dispositivos</translation>
</message>
<message>
<source>Saved in the window</source>
<translation>Ahorro en la franja</translation>
</message>
<message>
<source>Start of the night (clock hour)</source>
<translation>Inicio de la noche (hora del día)</translation>
</message>
<message>
<source>The window may cross midnight.</source>
<translation>La franja puede cruzar la medianoche.</translation>
</message>
<message>
<source>End of the night (clock hour)</source>
<translation>Fin de la noche (hora del día)</translation>
</message>
<message>
<source>Equal to the start for the whole day.</source>
<translation>Igual al inicio para todo el día.</translation>
</message>
<message>
<source>Points where devices may go (cuts)</source>
<translation>Puntos donde pueden ir dispositivos (cortes)</translation>
</message>
<message>
<source>Any points, placed by their 'link' field or snapped. Empty: anywhere.</source>
<translation>Cualesquiera puntos, situados por su campo 'link' o por proximidad. Vacío: en cualquier lugar.</translation>
</message>
<message>
<source>The first is much faster and needs fewer devices.</source>
<translation>El primero es mucho más rápido y necesita menos dispositivos.</translation>
</message>
<message>
<source>Iterated linear programming</source>
<translation>Programación lineal iterada</translation>
</message>
<message>
<source>Simulated annealing (Denardi et al. 2024)</source>
<translation>Recocido simulado (Denardi et al. 2024)</translation>
</message>
<message>
<source>The alternatives are the other designs.</source>
<translation>Las alternativas son los demás diseños.</translation>
</message>
<message>
<source>Existing PRVs that are reset count too. Empty or 0: no limit.</source>
<translation>Cuentan también las VRP existentes que se reajustan. Vacío o 0: sin límite.</translation>
</message>
<message>
<source>Largest step in pressure (m)</source>
<translation>Mayor escalón de presión (m)</translation>
</message>
<message>
<source>That a timer may make at once. Empty or 0: no limit.</source>
<translation>Que un temporizador puede dar de una vez. Vacío o 0: sin límite.</translation>
</message>
<message>
<source>Few utilities allow that.</source>
<translation>Pocas empresas lo permiten.</translation>
</message>
<message>
<source>Least saving per device (% of the window's leakage)</source>
<translation>Ahorro mínimo por dispositivo (% de las fugas de la franja)</translation>
</message>
<message>
<source>Raise it for fewer devices. For linear programming only.</source>
<translation>Súbalo para tener menos dispositivos. Solo para la programación lineal.</translation>
</message>
<message>
<source>Objective of the annealing</source>
<translation>Objetivo del recocido</translation>
</message>
<message>
<source>What it minimises.</source>
<translation>Lo que minimiza.</translation>
</message>
<message>
<source>Night resilience index</source>
<translation>Índice de resiliencia nocturno</translation>
</message>
<message>
<source>Excess pressure</source>
<translation>Exceso de presión</translation>
</message>
<message>
<source>Annealing cannot limit the devices, their steps or their closures. Choose linear programming.</source>
<translation>El recocido no puede limitar los dispositivos, sus escalones ni sus cierres. Elija la programación lineal.</translation>
</message>
<message>
<source>Iterated linear programming; a device must save {0:g}% of the window's leakage</source>
<translation>Programación lineal iterada; un dispositivo debe ahorrar el {0:g}% de las fugas de la franja</translation>
</message>
<message>
<source>the resilience index</source>
<translation>el índice de resiliencia</translation>
</message>
<message>
<source>excess pressure</source>
<translation>el exceso de presión</translation>
</message>
<message>
<source>Simulated annealing (Denardi et al. 2024), minimising {0}</source>
<translation>Recocido simulado (Denardi et al. 2024), que minimiza {0}</translation>
</message>
<message>
<source>Area where devices may go</source>
<translation>Área donde pueden ir dispositivos</translation>
</message>
<message>
<source>The hydraulics still cover the whole network.</source>
<translation>La hidráulica sigue abarcando toda la red.</translation>
</message>
<message>
<source>Links where devices may go</source>
<translation>Líneas donde pueden ir dispositivos</translation>
</message>
<message>
<source>An expression on the links' fields, such as "diameter" &lt;= 300.</source>
<translation>Una expresión sobre los campos de las líneas, por ejemplo "diameter" &lt;= 300.</translation>
</message>
<message>
<source>Leave alone the mains that feed other zones</source>
<translation>No tocar las arterias que alimentan otras zonas</translation>
</message>
<message>
<source>So that the designs of a batch over zones hold together. It needs an area, or a zone's links.</source>
<translation>Para que los diseños de un lote por zonas sean compatibles. Necesita un área o las líneas de una zona.</translation>
</message>
<message>
<source>Isolation valves in the ground</source>
<translation>Válvulas de corte instaladas</translation>
</message>
<message>
<source>Closing one of these, or a model's throttle valve, costs little. A burst takes out its segment.</source>
<translation>Cerrar una de estas, o una válvula de regulación del modelo, cuesta poco. Una rotura aísla su segmento.</translation>
</message>
<message>
<source>Leakage if the model has none (% of outflow)</source>
<translation>Fugas si el modelo no las tiene (% de la salida)</translation>
</message>
<message>
<source>Spread by pipe length. 'Assign leakage' gives more control.</source>
<translation>Repartidas por longitud de tubería. 'Asignar fugas' da más control.</translation>
</message>
<message>
<source>Run a single snapshot for a whole day</source>
<translation>Simular un único instante durante todo un día</translation>
</message>
<message>
<source>With its own patterns, or else a residential one that peaks at its demands. Off: one setting for all day.</source>
<translation>Con sus propios patrones, o si no con uno residencial cuya punta son sus demandas. Desactivado: una consigna para todo el día.</translation>
</message>
<message>
<source>Settings may change through the day</source>
<translation>Las consignas pueden cambiar a lo largo del día</translation>
</message>
<message>
<source>Off: each PRV has one fixed setting.</source>
<translation>Desactivado: cada VRP tiene una consigna fija.</translation>
</message>
<message>
<source>Length of a time slot (h)</source>
<translation>Duración de un tramo horario (h)</translation>
</message>
<message>
<source>A PRV has one setting per slot, counted from midnight.</source>
<translation>Una VRP tiene una consigna por tramo, contando desde medianoche.</translation>
</message>
<message>
<source>Choose the design with</source>
<translation>Elegir el diseño con</translation>
</message>
<message>
<source>{0}, {1:.1f} points ({2} a year)</source>
<translation>{0}, {1:.1f} puntos ({2} al año)</translation>
</message>
<message>
<source>Lifting a limit would add to the saving, as an estimate: {0}.</source>
<translation>Levantar un límite añadiría al ahorro, según una estimación: {0}.</translation>
</message>
<message>
<source>{0} Its standby feeds cost {1}.</source>
<translation>{0} Sus entradas de reserva cuestan {1}.</translation>
</message>
<message>
<source>zone</source>
<translation>zona</translation>
</message>
<message>
<source>zones</source>
<translation>zonas</translation>
</message>
<message>
<source>Proven so far: {0:.1f}% saved, by {1} with {2}</source>
<translation>Comprobado hasta ahora: {0:.1f}% ahorrado, por {1} con {2}</translation>
</message>
<message>
<source>The time limit of {0:g} min was reached before any zone could be tried.</source>
<translation>Se alcanzó el límite de tiempo de {0:g} min antes de poder probar ninguna zona.</translation>
</message>
<message>
<source>The time limit of {0:g} min stopped the search. Left untried: {1}, of which the best promises {2:.1f} more points of the leakage, by a rough estimate.</source>
<translation>El límite de tiempo de {0:g} min detuvo la búsqueda. Quedan sin probar: {1}; la mejor promete {2:.1f} puntos más de las fugas, según una estimación aproximada.</translation>
</message>
<message>
<source>Allow more time.</source>
<translation>Conceda más tiempo.</translation>
</message>
<message>
<source>The largest PRV passes {0:,.0f L/s}. These links carry more, so one PRV cannot regulate them at the peak: {1}.</source>
<translation>La mayor VRP deja pasar {0:,.0f L/s}. Estas líneas llevan más, así que una sola VRP no puede regularlas en punta: {1}.</translation>
</message>
<message>
<source>Pipes closed</source>
<translation>Tuberías cerradas</translation>
</message>
<message>
<source>Drives and boosters</source>
<translation>Variadores y grupos de presión</translation>
</message>
<message>
<source>Standby PRVs</source>
<translation>VRP de reserva</translation>
</message>
<message>
<source>Fixed outlet</source>
<translation>Salida fija</translation>
</message>
<message>
<source>Two-point, by the clock</source>
<translation>Dos consignas, por reloj</translation>
</message>
<message>
<source>Flow curve</source>
<translation>Curva de caudal</translation>
</message>
<message>
<source>Critical point</source>
<translation>Punto crítico</translation>
</message>
<message>
<source>Most new pressure-reducing valves (PRVs)</source>
<translation>Máximo de válvulas reductoras (VRP) nuevas</translation>
</message>
<message>
<source>Empty: as many as pay. Closures, standby feeds, pumps and existing PRVs do not count.</source>
<translation>Vacío: todas las que sean rentables. No cuentan los cierres, las alimentaciones de reserva, las bombas ni las VRP existentes.</translation>
</message>
<message>
<source>In the currency of the prices. Empty: no limit.</source>
<translation>En la moneda de los precios. Vacío: sin límite.</translation>
</message>
<message>
<source>The alternatives are the other schemes.</source>
<translation>Las alternativas son los demás planes.</translation>
</message>
<message>
<source>Controllers allowed</source>
<translation>Controladores permitidos</translation>
</message>
<message>
<source>A PRV whose controller would hardly move gets a fixed outlet.</source>
<translation>Una VRP cuyo controlador apenas se movería recibe una salida fija.</translation>
</message>
<message>
<source>Slow pumps down</source>
<translation>Reducir la velocidad de las bombas</translation>
</message>
<message>
<source>A pump that fills no tank may get a drive, or a lower speed on the one it has.</source>
<translation>Una bomba que no llena ningún depósito puede recibir un variador, o una velocidad menor en el que ya tiene.</translation>
</message>
<message>
<source>Allow boosters</source>
<translation>Permitir grupos de presión</translation>
</message>
<message>
<source>A small pump may serve the few high customers who hold a zone's pressure up.</source>
<translation>Una bomba pequeña puede abastecer a los pocos clientes altos que mantienen elevada la presión de una zona.</translation>
</message>
<message>
<source>The best scheme that has been proven by then is given. Empty: no limit, and a repeatable result.</source>
<translation>Se entrega el mejor plan comprobado hasta entonces. Vacío: sin límite, y con un resultado repetible.</translation>
</message>
<message>
<source>Budget of one phase</source>
<translation>Presupuesto de una fase</translation>
</message>
<message>
<source>Orders the works into phases that are each safe by themselves. Empty: one phase.</source>
<translation>Ordena las obras en fases que son seguras por sí solas. Vacío: una sola fase.</translation>
</message>
<message>
<source>Allow at least one kind of controller.</source>
<translation>Permita al menos un tipo de controlador.</translation>
</message>
<message>
<source>The time limit must be above zero. Leave it empty for no limit.</source>
<translation>El límite de tiempo debe ser mayor que cero. Déjelo vacío para no poner límite.</translation>
</message>
<message>
<source>The budget of a phase must be above zero, not {0:g}.</source>
<translation>El presupuesto de una fase debe ser mayor que cero, no {0:g}.</translation>
</message>
<message>
<source>Phase {0} is over the budget: no cheaper part of it was found that is safe by itself.</source>
<translation>La fase {0} supera el presupuesto: no se halló una parte más barata que sea segura por sí sola.</translation>
</message>
<message>
<source>passes up to {0} after a burst</source>
<translation>deja pasar hasta {0} tras una rotura</translation>
</message>
<message>
<source>needs a low-flow bypass</source>
<translation>necesita un baipás para caudales bajos</translation>
</message>
<message>
<source>needs two stages or special trim</source>
<translation>necesita dos etapas o un obturador especial</translation>
</message>
<message>
<source>cavitation limits its drop</source>
<translation>la cavitación limita su caída</translation>
</message>
<message>
<source>at times stands nearly open</source>
<translation>a veces queda casi abierta</translation>
</message>
<message>
<source>Goes to full speed</source>
<translation>Pasa a plena velocidad</translation>
</message>
<message>
<source>Stops</source>
<translation>Se para</translation>
</message>
<message>
<source>Loses its signal</source>
<translation>Pierde la señal</translation>
</message>
<message>
<source>Fails open</source>
<translation>Falla abierta</translation>
</message>
<message>
<source>Fails shut</source>
<translation>Falla cerrada</translation>
</message>
<message>
<source>If a pump fails</source>
<translation>Si falla una bomba</translation>
</message>
<message>
<source>If a PRV fails</source>
<translation>Si falla una VRP</translation>
</message>
<message>
<source>{0} short</source>
<translation>{0} con falta de presión</translation>
</message>
<message>
<source>pressure up {0:.0f m}</source>
<translation>la presión sube {0:.0f m}</translation>
</message>
<message>
<source>{0:.0f m} above today's</source>
<translation>{0:.0f m} sobre la actual</translation>
</message>
<message>
<source>little change</source>
<translation>poco cambio</translation>
</message>
<message>
<source>Modules</source>
<translation>Módulos</translation>
</message>
<message>
<source>Modularity</source>
<translation>Modularidad</translation>
</message>
<message>
<source>The network has no {0} to weigh its modules by. Choose another weight.</source>
<translation>La red no tiene {0} con que ponderar sus módulos. Elija otro peso.</translation>
</message>
<message>
<source>The most cuts cannot be {0}: the sources and existing devices make {1}.</source>
<translation>El máximo de cortes no puede ser {0}: las fuentes y los dispositivos existentes ya suman {1}.</translation>
</message>
<message>
<source>Give a number of modules, or limits on their size, but not both.</source>
<translation>Indique un número de módulos, o límites de tamaño, pero no ambos.</translation>
</message>
<message>
<source>The least size ({0:g}) must be from zero to the greatest ({1:g}).</source>
<translation>El tamaño mínimo ({0:g}) debe estar entre cero y el máximo ({1:g}).</translation>
</message>
<message>
<source>The connections name node {0}, which is not in the network.</source>
<translation>Las acometidas nombran el nodo {0}, que no está en la red.</translation>
</message>
<message>
<source>Node {0} cannot have {1:g} connections.</source>
<translation>El nodo {0} no puede tener {1:g} acometidas.</translation>
</message>
<message>
<source>The network has no {0} to size its modules by. Choose another measure.</source>
<translation>La red no tiene {0} con que medir sus módulos. Elija otra medida.</translation>
</message>
<message>
<source>{0} make {1}</source>
<translation>{0} forman {1}</translation>
</message>
<message>
<source>valve</source>
<translation>válvula</translation>
</message>
<message>
<source>valves</source>
<translation>válvulas</translation>
</message>
<message>
<source>segment</source>
<translation>segmento</translation>
</message>
<message>
<source>segments</source>
<translation>segmentos</translation>
</message>
<message>
<source>No way was found to bring these modules within the size limits with today's valves: {0}.</source>
<translation>No se encontró forma de dejar estos módulos dentro de los límites de tamaño con las válvulas actuales: {0}.</translation>
</message>
<message>
<source>Optimising the settings that were left empty</source>
<translation>Optimizando las consignas que se dejaron vacías</translation>
</message>
<message>
<source>Replaying the written design in EPANET</source>
<translation>Simulando en EPANET el diseño escrito</translation>
</message>
<message>
<source>These controllers share a zone, and may fight: {0}. Give all but one a fixed outlet.</source>
<translation>Estos controladores comparten zona, y pueden estorbarse: {0}. Dé salida fija a todos menos uno.</translation>
</message>
<message>
<source>These closures are at valves in the ground, and need no new one: {0}</source>
<translation>Estos cierres están en válvulas existentes, y no necesitan una nueva: {0}</translation>
</message>
<message>
<source>{0} for {1}</source>
<translation>{0} por {1}</translation>
</message>
<message>
<source>A valve in the ground on the same stretch of main may spare you a new one: {0}.</source>
<translation>Una válvula existente en el mismo tramo puede ahorrarle una nueva: {0}.</translation>
</message>
<message>
<source>The {2} in {0} would gain nothing from its '{1}' controller, and got none. To keep it, give its programme.</source>
<translation>El dispositivo de {0} ({2}) no ganaría nada con su controlador '{1}', y no lo recibió. Para conservarlo, indique su programa.</translation>
</message>
<message>
<source>The speed of pump {0} cannot be found together with a PRV's settings for a part of the day. Give one or the other.</source>
<translation>La velocidad de la bomba {0} no se puede calcular junto con las consignas de una VRP para una parte del día. Indique una cosa o la otra.</translation>
</message>
<message>
<source>No settings were found that meet the service rule. The nearest are shown.</source>
<translation>No se encontraron consignas que cumplan la regla de servicio. Se muestran las más cercanas.</translation>
</message>
<message>
<source>The design is valid, and changes nothing: no device regulates or closes.</source>
<translation>El diseño es válido, y no cambia nada: ningún dispositivo regula ni cierra.</translation>
</message>
<message>
<source>The design is valid: {0}</source>
<translation>El diseño es válido: {0}</translation>
</message>
<message>
<source>EPANET does not converge at {0}</source>
<translation>EPANET no converge a las {0}</translation>
</message>
<message>
<source>EPANET does not converge</source>
<translation>EPANET no converge</translation>
</message>
<message>
<source>tank</source>
<translation>depósito</translation>
</message>
<message>
<source>tanks</source>
<translation>depósitos</translation>
</message>
<message>
<source>worst is {0}, by {1:.2f m} at {2}</source>
<translation>el peor es {0}, por {1:.2f m} a las {2}</translation>
</message>
<message>
<source>{0} cut off ({1})</source>
<translation>{0} sin conexión ({1})</translation>
</message>
<message>
<source>water passes a shut device at {0} (most at {1})</source>
<translation>pasa agua por un dispositivo cerrado en {0} (el máximo a las {1})</translation>
</message>
<message>
<source>{0} short of pressure ({1})</source>
<translation>{0} con falta de presión ({1})</translation>
</message>
<message>
<source>{0} short of pressure for longer than today ({1})</source>
<translation>{0} con déficit de presión más tiempo que hoy ({1})</translation>
</message>
<message>
<source>{0} losing fire capacity ({1})</source>
<translation>{0} con pérdida de capacidad contra incendios ({1})</translation>
</message>
<message>
<source>{0} too low at the end ({1})</source>
<translation>{0} con poco nivel al final ({1})</translation>
</message>
<message>
<source>The design is NOT valid: {0}.</source>
<translation>El diseño NO es válido: {0}.</translation>
</message>
<message>
<source>a boundary is open: water goes round the PRV in {0}, through {1}</source>
<translation>hay una frontera abierta: el agua rodea la VRP de {0}, por {1}</translation>
</message>
<message>
<source>Fill in '{0}'.</source>
<translation>Rellene '{0}'.</translation>
</message>
<message>
<source>Fill in 'elevation', or give 'Build network' an elevation model.</source>
<translation>Rellene 'elevation', o dé un modelo de elevaciones a 'Construir red'.</translation>
</message>
<message>
<source>It has no elevation.</source>
<translation>No tiene cota.</translation>
</message>
<message>
<source>The reservoir has no head.</source>
<translation>El embalse no tiene altura total.</translation>
</message>
<message>
<source>The tank lacks a level.</source>
<translation>Al depósito le falta un nivel.</translation>
</message>
<message>
<source>The tank has no diameter.</source>
<translation>El depósito no tiene diámetro.</translation>
</message>
<message>
<source>Its levels must run 0 &lt;= minimum &lt;= initial &lt;= maximum.</source>
<translation>Sus niveles deben cumplir 0 &lt;= mínimo &lt;= inicial &lt;= máximo.</translation>
</message>
<message>
<source>Correct them.</source>
<translation>Corríjalos.</translation>
</message>
<message>
<source>No link joins it.</source>
<translation>No le llega ninguna línea.</translation>
</message>
<message>
<source>Draw a pipe to it, or delete it.</source>
<translation>Dibuje una tubería hasta él, o bórrelo.</translation>
</message>
<message>
<source>Add one, or change a junction's 'type'.</source>
<translation>Añada uno, o cambie el 'type' de un nudo.</translation>
</message>
<message>
<source>The network has no source: no reservoir and no tank.</source>
<translation>La red no tiene fuente: ningún embalse ni depósito.</translation>
</message>
<message>
<source>Its {0} is negative.</source>
<translation>Su valor de {0} es negativo.</translation>
</message>
<message>
<source>It has no length.</source>
<translation>No tiene longitud.</translation>
</message>
<message>
<source>It has no diameter.</source>
<translation>No tiene diámetro.</translation>
</message>
<message>
<source>It has no roughness.</source>
<translation>No tiene rugosidad.</translation>
</message>
<message>
<source>Its {0} must be above zero.</source>
<translation>Su valor de {0} debe ser mayor que cero.</translation>
</message>
<message>
<source>A pump needs a curve or a power.</source>
<translation>Una bomba necesita una curva o una potencia.</translation>
</message>
<message>
<source>A GPV needs a curve.</source>
<translation>Una GPV necesita una curva.</translation>
</message>
<message>
<source>A GPV's curve needs at least two points.</source>
<translation>La curva de una GPV necesita al menos dos puntos.</translation>
</message>
<message>
<source>The valve has no setting.</source>
<translation>La válvula no tiene consigna.</translation>
</message>
<message>
<source>EPANET allows no such valve at a reservoir or tank.</source>
<translation>EPANET no admite una válvula así junto a un embalse o depósito.</translation>
</message>
<message>
<source>Put a short pipe between.</source>
<translation>Intercale una tubería corta.</translation>
</message>
<message>
<source>Give the .inp file that has it, or fill in 'curve_pts'.</source>
<translation>Indique el archivo .inp que la tiene, o rellene 'curve_pts'.</translation>
</message>
<message>
<source>It needs curve {0}.</source>
<translation>Necesita la curva {0}.</translation>
</message>
<message>
<source>It is not in the layers, but a control or rule refers to it: {0}</source>
<translation>No está en las capas, pero aparece en un control o una regla: {0}</translation>
</message>
<message>
<source>Restore it, or edit the .inp file.</source>
<translation>Restáurelo, o edite el archivo .inp.</translation>
</message>
<message>
<source>It follows the undefined pattern {0}.</source>
<translation>Sigue el patrón {0}, que no está definido.</translation>
</message>
<message>
<source>Give the .inp file that has it, or clear 'pattern'.</source>
<translation>Indique el archivo .inp que lo tiene, o vacíe 'pattern'.</translation>
</message>
<message>
<source>It lies in a part with no source, which has {0:,} junctions and {1:.3g L/s} of demand.</source>
<translation>Está en una parte sin fuente, que tiene {0:,} nudos y {1:.3g L/s} de demanda.</translation>
</message>
<message>
<source>Join the part to the network, give it a source, or delete it.</source>
<translation>Una esa parte a la red, dele una fuente, o bórrela.</translation>
</message>
<message>
<source>Fill in 'demand', or give 'Build network' customers or a total demand.</source>
<translation>Rellene 'demand', o dé abonados o una demanda total a 'Construir red'.</translation>
</message>
<message>
<source>No junction has a demand.</source>
<translation>Ningún nudo tiene demanda.</translation>
</message>
<message>
<source>Check the value and its unit.</source>
<translation>Revise el valor y su unidad.</translation>
</message>
<message>
<source>Its diameter is outside {0:g (mm)} to {1:,g mm}.</source>
<translation>Su diámetro está fuera del intervalo de {0:g (mm)} a {1:,g mm}.</translation>
</message>
<message>
<source>It is over {0:g km} long.</source>
<translation>Mide más de {0:g km}.</translation>
</message>
<message>
<source>Its roughness does not suit the formula {0}.</source>
<translation>Su rugosidad no corresponde a la fórmula {0}.</translation>
</message>
<message>
<source>The tank is over {0:g metres} wide.</source>
<translation>El depósito mide más de {0:g metres} de ancho.</translation>
</message>
<message>
<source>Its demand is over {0:,g L/s}.</source>
<translation>Su demanda supera los {0:,g L/s}.</translation>
</message>
<message>
<source>Its elevation is outside {0:g (metres)} to {1:,g metres}.</source>
<translation>Su cota está fuera del intervalo de {0:g (metres)} a {1:,g metres}.</translation>
</message>
<message>
<source>Its elevation is zero, far below most others.</source>
<translation>Su cota es cero, muy por debajo de la mayoría.</translation>
</message>
<message>
<source>EPANET cannot take this id, so .inp files have {0} for it. Layers keep yours.</source>
<translation>EPANET no admite este identificador, así que los archivos .inp llevan {0} en su lugar. Las capas conservan el suyo.</translation>
</message>
<message>
<source>To keep it everywhere, use at most 31 bytes, with no semicolon, double quote or leading [.</source>
<translation>Para conservarlo en todas partes, use como mucho 31 bytes, sin punto y coma, comillas dobles ni [ inicial.</translation>
</message>
<message>
<source>The lengths count, not the drawing. If the map is to scale, check its coordinate system and their unit.</source>
<translation>Cuentan las longitudes, no el dibujo. Si el mapa está a escala, revise su sistema de coordenadas y la unidad de las longitudes.</translation>
</message>
<message>
<source>The pipes' lengths do not follow their drawing.</source>
<translation>Las longitudes de las tuberías no siguen su dibujo.</translation>
</message>
<message>
<source>The pipes' lengths are at another scale than the map.</source>
<translation>Las longitudes de las tuberías están a otra escala que el mapa.</translation>
</message>
<message>
<source>Its length is {0:,.1f metres}, but it is drawn {1:,.1f metres} long.</source>
<translation>Su longitud es de {0:,.1f metres}, pero en el dibujo mide {1:,.1f metres}.</translation>
</message>
<message>
<source>Correct 'length', or clear it to have it measured.</source>
<translation>Corrija 'length', o vacíelo para que se mida.</translation>
</message>
<message>
<source>This dead end stops {0:.2f metres} short of pipe {1}.</source>
<translation>Este extremo ciego se queda a {0:.2f metres} de la tubería {1}.</translation>
</message>
<message>
<source>If they are joined, snap them, or build the network with a larger tolerance.</source>
<translation>Si están unidos, ajústelos, o construya la red con una tolerancia mayor.</translation>
</message>
<message>
<source>The model has no coordinates, so it was laid out as a schematic. The map is not geographic.</source>
<translation>El modelo no tiene coordenadas, así que se dibujó como un esquema. El mapa no es geográfico.</translation>
</message>
<message>
<source>{0} had no coordinates and were laid out by their neighbours: {1}.</source>
<translation>Sin coordenadas, y situados según sus vecinos: {0} ({1}).</translation>
</message>
<message>
<source>{0:,} nodes and {1:,} links, with {2:,.1f km} of pipe</source>
<translation>{0:,} nodos y {1:,} líneas, con {2:,.1f km} de tubería</translation>
</message>
<message>
<source>The daily pattern needs 24 multipliers, none negative and not all zero. It has {0}: {1}</source>
<translation>El patrón diario necesita 24 factores, ninguno negativo y no todos cero. Tiene {0}: {1}</translation>
</message>
<message>
<source>The network cannot be used as it is. 'Check network' maps these findings:</source>
<translation>La red no se puede usar tal como está. 'Comprobar red' sitúa en el mapa estos hallazgos:</translation>
</message>
<message>
<source>Node {0}</source>
<translation>Nodo {0}</translation>
</message>
<message>
<source>Link {0}</source>
<translation>Línea {0}</translation>
</message>
<message>
<source> (feature {0})</source>
<translation> (objeto {0})</translation>
</message>
<message>
<source>{0} Likewise {1}.</source>
<translation>{0} Lo mismo en {1}.</translation>
</message>
<message>
<source>rule {0} acts on it</source>
<translation>la regla {0} actúa sobre ella</translation>
</message>
<message>
<source>it follows the level or pressure at {0}</source>
<translation>sigue el nivel o la presión en {0}</translation>
</message>
<message>
<source>a timer shuts it</source>
<translation>la cierra un temporizador</translation>
</message>
<message>
<source>A quotation mark is missing in this line of [CONTROLS]: {0}</source>
<translation>Faltan unas comillas en esta línea de [CONTROLS]: {0}</translation>
</message>
<message>
<source>The point {0:.10g}, {1:.10g} is not on the Earth. Check its layer's coordinate system.</source>
<translation>El punto {0:.10g}, {1:.10g} no está en la Tierra. Revise el sistema de coordenadas de su capa.</translation>
</message>
<message>
<source>The network has {0:,} nodes or links, and the most is {1:,}. Take a part of it.</source>
<translation>La red tiene {0:,} nodos o líneas, y el máximo es {1:,}. Tome una parte.</translation>
</message>
<message>
<source>A run of {0} h is too long: the most is {1} h for this network, with its step of {2} s. Set a shorter 'Duration'.</source>
<translation>Una simulación de {0} h es demasiado larga: el máximo es de {1} h para esta red, con su paso de {2} s. Indique una 'Duración' menor.</translation>
</message>
<message>
<source>shut</source>
<translation>cerrada</translation>
</message>
<message>
<source>throttled</source>
<translation>estrangulada</translation>
</message>
<message>
<source>open</source>
<translation>abierta</translation>
</message>
<message>
<source>The model's run does not reach the window {0}. Lengthen its duration.</source>
<translation>La simulación del modelo no llega a la franja {0}. Alargue su duración.</translation>
</message>
<message>
<source>EPANET does not converge on the model's own steps when they are solved one by one. Allow more trials in the model's options, and check the settings of its valves.</source>
<translation>EPANET no converge en los pasos del propio modelo cuando se resuelven uno a uno. Permita más iteraciones en las opciones del modelo y revise las consignas de sus válvulas.</translation>
</message>
<message>
<source>Mend the model's supply first: a design cannot be compared with a day on which that fails.</source>
<translation>Corrija antes el suministro del modelo: un diseño no se puede comparar con un día en el que falla.</translation>
</message>
<message>
<source>Even as it is today, the network does not keep {0}.</source>
<translation>Ni siquiera como está hoy mantiene la red {0}.</translation>
</message>
<message>
<source>More places watched: {0}</source>
<translation>Más lugares vigilados: {0}</translation>
</message>
<message>
<source>pressure at {0}</source>
<translation>presión en {0}</translation>
</message>
<message>
<source>the most that a customer may lose</source>
<translation>lo máximo que puede perder un cliente</translation>
</message>
<message>
<source>cavitation in {0}</source>
<translation>cavitación en {0}</translation>
</message>
<message>
<source>the least speed of pump {0}</source>
<translation>la velocidad mínima de la bomba {0}</translation>
</message>
<message>
<source>a fire at {0}</source>
<translation>un incendio en {0}</translation>
</message>
<message>
<source>Junction-hours below the service pressure: {0:,.1f} a day before, {1:,.1f} after. Unsupplied: {2:,.1f m³/day} before, {3:,.1f (m³/day)} after.</source>
<translation>Horas-nudo por debajo de la presión de servicio: {0:,.1f} al día antes, {1:,.1f} después. No suministrado: {2:,.1f m³/day} antes, {3:,.1f (m³/day)} después.</translation>
</message>
<message>
<source>{0} (up to {1:.1f m})</source>
<translation>{0} (hasta {1:.1f m})</translation>
</message>
<message>
<source>{0} The junctions that lose most: {1}.</source>
<translation>{0} Los nudos que más pierden: {1}.</translation>
</message>
<message>
<source>Change nothing, since no valve could be tried. {0}</source>
<translation>No cambie nada, porque no se pudo probar ninguna válvula. {0}</translation>
</message>
<message>
<source>Change nothing: no device was found that saves enough leakage and keeps the service rule.</source>
<translation>No cambie nada: no se encontró ningún dispositivo que ahorre bastantes fugas y cumpla la regla de servicio.</translation>
</message>
<message>
<source>With {0}, leakage rises by {1:.1f}% over the day ({2:,.1f m³/day}).</source>
<translation>Con {0}, las fugas suben un {1:.1f}% en el día ({2:,.1f m³/day}).</translation>
</message>
<message>
<source>With {0}, leakage falls by {1:.1f}% over the day ({2:,.1f m³/day}).</source>
<translation>Con {0}, las fugas bajan un {1:.1f}% en el día ({2:,.1f m³/day}).</translation>
</message>
<message>
<source>With {0}, leakage falls by {1:.1f}% {2}, and by {3:.1f}% over the day ({4:,.1f m³/day}).</source>
<translation>Con {0}, las fugas bajan un {1:.1f}% {2}, y un {3:.1f}% en el día ({4:,.1f m³/day}).</translation>
</message>
<message>
<source>With this design, pump {0} at times runs with almost no flow. Switch it off then.</source>
<translation>Con este diseño, la bomba {0} funciona a ratos casi sin caudal. Párela entonces.</translation>
</message>
<message>
<source>standby PRV</source>
<translation>VRP de reserva</translation>
</message>
<message>
<source>reset the PRV</source>
<translation>reajustar la VRP</translation>
</message>
<message>
<source>new PRV</source>
<translation>VRP nueva</translation>
</message>
<message>
<source>reset the pump's drive</source>
<translation>reajustar el variador de la bomba</translation>
</message>
<message>
<source>new drive on the pump</source>
<translation>variador nuevo en la bomba</translation>
</message>
<message>
<source>new booster</source>
<translation>grupo de presión nuevo</translation>
</message>
<message>
<source>close the valve</source>
<translation>cerrar la válvula</translation>
</message>
<message>
<source>new boundary valve, closed</source>
<translation>válvula frontera nueva, cerrada</translation>
</message>
<message>
<source>new flow meter</source>
<translation>caudalímetro nuevo</translation>
</message>
<message>
<source>new timed valve</source>
<translation>válvula temporizada nueva</translation>
</message>
<message>
<source>The model has no leakage, so {0:g}% of the daily outflow was assumed, with a pressure exponent of {1:g}. It was taken out of the demands, so that each pressure zone's daily inflow stays, and spread by pipe length. The saving rests on this: use 'Assign leakage' with your own figure.</source>
<translation>El modelo no tiene fugas, así que se supuso el {0:g}% del caudal diario de salida, con un exponente de presión de {1:g}. Se restó de las demandas, para mantener la entrada diaria de cada zona de presión, y se repartió por longitud de tubería. El ahorro depende de ello: use 'Asignar fugas' con su propia cifra.</translation>
</message>
<message>
<source>EPANET converges at no step of the model as it is, so no design could be checked.</source>
<translation>EPANET no converge en ningún paso del modelo tal como está, así que no se podría comprobar ningún diseño.</translation>
</message>
<message>
<source>The model leaks nothing, so there is nothing to save. Use 'Assign leakage' first.</source>
<translation>El modelo no pierde agua, así que no hay nada que ahorrar. Use antes 'Asignar fugas'.</translation>
</message>
<message>
<source>The model is a single snapshot, which was taken to stand for the whole day, with one setting.</source>
<translation>El modelo es un único instante, que se tomó como representativo de todo el día, con una sola consigna.</translation>
</message>
<message>
<source>The model is a single snapshot, so it was run for 24 h with a residential pattern that has the snapshot as its peak hour. From midnight: {0}. Set 'Daily pattern' to use another.</source>
<translation>El modelo es un único instante, así que se simuló 24 h con un patrón residencial cuya hora punta es ese instante. Desde medianoche: {0}. Indique un 'Patrón diario' para usar otro.</translation>
</message>
<message>
<source>The model is a single snapshot, so it was run for 24 h with its own demand patterns.</source>
<translation>El modelo es un único instante, así que se simuló 24 h con sus propios patrones de demanda.</translation>
</message>
<message>
<source>The model covers only {0} h. Daily figures are scaled up from that time.</source>
<translation>El modelo solo abarca {0} h. Las cifras diarias se extrapolan de ese tiempo.</translation>
</message>
<message>
<source>The model's time step of {0} h was shortened to 1 h, so that the tanks fill alike before and after.</source>
<translation>El paso de tiempo del modelo, de {0} h, se acortó a 1 h, para que los depósitos se llenen igual antes y después.</translation>
</message>
<message>
<source>The model is demand-driven. It was made pressure-driven, with no supply at zero and full supply at the service pressure of {0:g m}.</source>
<translation>El modelo está dirigido por demanda. Se pasó a dirigido por presión, sin suministro a cero y con suministro completo a la presión de servicio de {0:g m}.</translation>
</message>
<message>
<source>The model needs {0:.1f m} for full supply, more than the service pressure of {1:g m}. Raise the service pressure, or correct the model's Required Pressure.</source>
<translation>El modelo necesita {0:.1f m} para el suministro completo, más que la presión de servicio de {1:g m}. Suba la presión de servicio o corrija la presión requerida del modelo.</translation>
</message>
<message>
<source>'model_error' (MODEL_ERROR) must be from 0 to {0:g}%, not {1:g}.</source>
<translation>'model_error' (MODEL_ERROR) debe estar entre 0 y el {0:g}%, no ser {1:g}.</translation>
</message>
<message>
<source>Not checked, since the model halts or is too large to be run so: {0}.</source>
<translation>Sin comprobar, porque el modelo se detiene o es demasiado grande para simularlo así: {0}.</translation>
</message>
<message>
<source>pipes {0:g}% rougher</source>
<translation>tuberías un {0:g}% más rugosas</translation>
</message>
<message>
<source>pipes as rough as the loggers allow</source>
<translation>tuberías tan rugosas como permiten los registradores</translation>
</message>
<message>
<source>small pipes {0:g}% rougher</source>
<translation>tuberías pequeñas un {0:g}% más rugosas</translation>
</message>
<message>
<source>Link {0} is suspected to be {1}, and nobody has settled that. The design must hold with it either way. Once you know, clear the mark in its note.</source>
<translation>Se sospecha que la línea {0} está {1}, y nadie lo ha aclarado. El diseño debe cumplirse en ambos casos. Cuando lo sepa, borre la marca de su nota.</translation>
</message>
<message>
<source>{0} shut</source>
<translation>{0} cerrada</translation>
</message>
<message>
<source>{0} open</source>
<translation>{0} abierta</translation>
</message>
<message>
<source>{0} shut in place of {1}</source>
<translation>{0} cerrada en lugar de {1}</translation>
</message>
<message>
<source>The busy factor must be from 1 to 10, not {0:g}.</source>
<translation>El factor del día punta debe estar entre 1 y 10, no {0:g}.</translation>
</message>
<message>
<source>The candidates name links that are not in the network: {0}.</source>
<translation>Los candidatos nombran líneas que no están en la red: {0}.</translation>
</message>
<message>
<source>The area meets no link of the network. Check that it lies in the network's coordinate system.</source>
<translation>El área no toca ninguna línea de la red. Compruebe que está en el sistema de coordenadas de la red.</translation>
</message>
<message>
<source>These existing PRVs cannot be set anew, and work as they do today: {0}.</source>
<translation>Estas VRP existentes no se pueden reajustar, y funcionan como hoy: {0}.</translation>
</message>
<message>
<source>These existing PRVs do not go by the clock, so they cannot be set for a part of the day: {0}. 'Plan a scheme' can set them anew.</source>
<translation>Estas VRP existentes no van por reloj, así que no se pueden ajustar para una parte del día: {0}. 'Planificar actuaciones' puede reajustarlas.</translation>
</message>
<message>
<source>{0} The figures come from a run that was made to go on, and are unreliable.</source>
<translation>{0} Las cifras proceden de una simulación que se forzó a continuar, y no son fiables.</translation>
</message>
<message>
<source>yours</source>
<translation>los suyos</translation>
</message>
<message>
<source>placeholders</source>
<translation>provisionales</translation>
</message>
<message>
<source>no worse than today</source>
<translation>no peor que hoy</translation>
</message>
<message>
<source>not checked</source>
<translation>sin comprobar</translation>
</message>
<message>
<source>capacity lost at {0}</source>
<translation>se pierde capacidad en {0}</translation>
</message>
<message>
<source>no capacity lost</source>
<translation>no se pierde capacidad</translation>
</message>
<message>
<source>{0} {1:,.0f (m³/day)} to {2:,.0f m³/day}</source>
<translation>{0} de {1:,.0f (m³/day)} a {2:,.0f m³/day}</translation>
</message>
<message>
<source>as today</source>
<translation>como hoy</translation>
</message>
<message>
<source>never</source>
<translation>nunca</translation>
</message>
<message>
<source>What it is worth</source>
<translation>Lo que vale</translation>
</message>
<message>
<source>Capital</source>
<translation>Inversión</translation>
</message>
<message>
<source>Value of the water saved a year</source>
<translation>Valor del agua ahorrada al año</translation>
</message>
<message>
<source>Other benefits a year</source>
<translation>Otros beneficios al año</translation>
</message>
<message>
<source>Upkeep a year</source>
<translation>Mantenimiento al año</translation>
</message>
<message>
<source>Payback (years)</source>
<translation>Retorno (años)</translation>
</message>
<message>
<source>not priced</source>
<translation>sin precio</translation>
</message>
<message>
<source>Beside the water</source>
<translation>Además del agua</translation>
</message>
<message>
<source>Source</source>
<translation>Fuente</translation>
</message>
<message>
<source>A year</source>
<translation>Al año</translation>
</message>
<message>
<source>Value</source>
<translation>Valor</translation>
</message>
<message>
<source>{0:g} (the model's)</source>
<translation>{0:g} (el del modelo)</translation>
</message>
<message>
<source>Net present value if the figures are wrong</source>
<translation>Valor actual neto si las cifras son erróneas</translation>
</message>
<message>
<source>Water at {0:.3g} {1} per m³</source>
<translation>Agua a {0:.3g} {1} por m³</translation>
</message>
<message>
<source>Leakage today ({m³/day})</source>
<translation>Fugas actuales ({m³/day})</translation>
</message>
<message>
<source>Leakage goes as pressure to the power N1. These are estimates, at the pressures that EPANET found for the design. The middle row of the model's N1 is the case above.</source>
<translation>Las fugas varían con la presión elevada a N1. Son estimaciones, con las presiones que EPANET calculó para el diseño. La fila central del N1 del modelo es el caso anterior.</translation>
</message>
<message>
<source>Zone {0}</source>
<translation>Zona {0}</translation>
</message>
<message>
<source>Before</source>
<translation>Antes</translation>
</message>
<message>
<source>After</source>
<translation>Después</translation>
</message>
<message>
<source>Its lowest pressure ({m})</source>
<translation>Su presión mínima ({m})</translation>
</message>
<message>
<source>Average zone pressure ({m})</source>
<translation>Presión media de la zona ({m})</translation>
</message>
<message>
<source>Highest pressure ({m})</source>
<translation>Presión máxima ({m})</translation>
</message>
<message>
<source>Leakage ({m³/day})</source>
<translation>Fugas ({m³/day})</translation>
</message>
<message>
<source>UARL ({m³/day})</source>
<translation>UARL ({m³/day})</translation>
</message>
<message>
<source>Zones before and after</source>
<translation>Zonas antes y después</translation>
</message>
<message>
<source>Fed by</source>
<translation>Alimentada por</translation>
</message>
<message>
<source>Serves</source>
<translation>Abastece a</translation>
</message>
<message>
<source>The critical point is the junction with least pressure to spare.</source>
<translation>El punto crítico es el nudo con menos presión de sobra.</translation>
</message>
<message>
<source>UARL is the IWA's unavoidable loss, and ILI the leakage over it. Both are meant for over {0:,} connections. The ILI hardly shows what pressure management saves, since UARL falls with pressure too.</source>
<translation>El UARL es la pérdida inevitable de la IWA, y el ILI las fugas divididas por ella. Ambos están pensados para más de {0:,} acometidas. El ILI apenas muestra lo que ahorra la gestión de presiones, porque el UARL también baja con la presión.</translation>
</message>
<message>
<source>Give the service connections to have the IWA's UARL and ILI too.</source>
<translation>Indique las acometidas para obtener también el UARL y el ILI de la IWA.</translation>
</message>
<message>
<source>These are the {0} zones that save most. The zones layer has them all.</source>
<translation>Estas son las {0} zonas que más ahorran. La capa de zonas las tiene todas.</translation>
</message>
<message>
<source>Ceiling on the saving</source>
<translation>Techo del ahorro</translation>
</message>
<message>
<source>Share of the ceiling taken</source>
<translation>Parte del techo lograda</translation>
</message>
<message>
<source>Held back by</source>
<translation>Limitada por</translation>
</message>
<message>
<source>Why it gains nothing, and what would free it</source>
<translation>Por qué no gana nada, y qué la liberaría</translation>
</message>
<message>
<source>Freed by each metre less, estimated</source>
<translation>Ahorro por cada metro menos, estimado</translation>
</message>
<message>
<source>It has no customers, and only carries water: it could fall no further than what it feeds allows.</source>
<translation>No tiene abonados, y solo transporta agua: no podría bajar más de lo que permite aquello que alimenta.</translation>
</message>
<message>
<source>Its customers have {0:.1f m} to spare on the modelled day, but no device takes that: a PRV at its inlets would, if it paid and if fires, bursts and other days allowed it.</source>
<translation>A sus abonados les sobran {0:.1f m} en el día modelado, pero ningún dispositivo los aprovecha: lo haría una VRP en sus entradas, si fuera rentable y lo permitieran los incendios, las roturas y los otros días.</translation>
</message>
<message>
<source>Pump {0} gives {1:.1f m} more than the customers need, and cannot be slowed, since {2}: a smaller pump, or a PRV behind it, would free that.</source>
<translation>La bomba {0} da {1:.1f m} más de lo que necesitan los abonados, y no se puede ralentizar, porque {2}: lo liberaría una bomba menor, o una VRP tras ella.</translation>
</message>
<message>
<source>Pump {0} gives {1:.1f m} more than the customers need on the modelled day: a lower speed would free that, if it paid and if fires and other days allowed it.</source>
<translation>La bomba {0} da {1:.1f m} más de lo que necesitan los abonados en el día modelado: lo liberaría una velocidad menor, si fuera rentable y lo permitieran los incendios y los otros días.</translation>
</message>
<message>
<source>The level of tank {0} holds it up: its customers have up to {1:.1f m} to spare, but only a part that is sealed off from the tank and its filling main could fall, behind its own PRV.</source>
<translation>La sostiene el nivel del depósito {0}: a sus abonados les sobran hasta {1:.1f m}, pero solo podría bajar una parte aislada del depósito y de su conducción de llenado, tras su propia VRP.</translation>
</message>
<message>
<source>The level of tank {0} holds it up, and no customer has much to spare: only a lower tank would free it.</source>
<translation>La sostiene el nivel del depósito {0}, y a ningún abonado le sobra mucho: solo la liberaría un depósito más bajo.</translation>
</message>
<message>
<source>The customers at {0} hold it up: with a booster for them, the rest could fall by up to {1:.1f m}.</source>
<translation>La sostienen los abonados de {0}: con un grupo de presión para ellos, el resto podría bajar hasta {1:.1f m}.</translation>
</message>
<message>
<source>The customers at {0} hold it up, and too few others have more to spare for a booster to help: only a lower service pressure would free it.</source>
<translation>La sostienen los abonados de {0}, y a muy pocos de los demás les sobra más como para que sirva un grupo de presión: solo la liberaría una presión de servicio menor.</translation>
</message>
<message>
<source>How much is left</source>
<translation>Cuánto queda</translation>
</message>
<message>
<source>No design could save more than {0:,.1f m³/day} {1}, and this one takes {2:.0f}% of that. The ceiling gives every junction the least pressure that it, and the junctions and filling tanks behind it, may have. It would take a valve in nearly every pipe. Only a further booster could pass it.</source>
<translation>Ningún diseño podría ahorrar más de {0:,.1f m³/day} {1}, y este logra el {2:.0f}% de eso. El techo da a cada nudo la menor presión que pueden tener él y los nudos y depósitos en llenado que hay tras él. Haría falta una válvula en casi cada tubería. Solo podría superarlo otro grupo de presión.</translation>
</message>
<message>
<source>A zone is held back by its tanks, or by the junctions with least pressure to spare. The estimate lets the whole zone fall as one. The zones layer has every zone.</source>
<translation>A una zona la limitan sus depósitos, o los nudos con menos presión de sobra. La estimación baja toda la zona a la vez. La capa de zonas las tiene todas.</translation>
</message>
<message>
<source>Zones that gain nothing</source>
<translation>Zonas que no ganan nada</translation>
</message>
<message>
<source>What holds it up, and what would free it</source>
<translation>Qué la sostiene, y qué la liberaría</translation>
</message>
<message>
<source>The report has no charts. {0}</source>
<translation>El informe no tiene gráficos. {0}</translation>
</message>
<message>
<source>Clock hour</source>
<translation>Hora del día</translation>
</message>
<message>
<source>Others</source>
<translation>Otras</translation>
</message>
<message>
<source>Leakage saved (m³/h)</source>
<translation>Fugas ahorradas (m³/h)</translation>
</message>
<message>
<source>Service
pressure</source>
<translation>Presión de
servicio</translation>
</message>
<message>
<source>Pressure (m)</source>
<translation>Presión (m)</translation>
</message>
<message>
<source>Night flow</source>
<translation>Caudal nocturno</translation>
</message>
<message>
<source>Likely burst</source>
<translation>Rotura probable</translation>
</message>
<message>
<source>Night use</source>
<translation>Consumo nocturno</translation>
</message>
<message>
<source>Least hourly flow (L/s)</source>
<translation>Caudal horario mínimo (L/s)</translation>
</message>
<message>
<source>Measured</source>
<translation>Medido</translation>
</message>
<message>
<source>Modelled</source>
<translation>Modelado</translation>
</message>
<message>
<source>Alternative {0} gives {1:.0f}% of the value for {2:.0f}% of the capital.</source>
<translation>La alternativa {0} da el {1:.0f}% del valor por el {2:.0f}% de la inversión.</translation>
</message>
<message>
<source>new pressure-reducing valve</source>
<translation>válvula reductora nueva</translation>
</message>
<message>
<source>new pressure-reducing valves</source>
<translation>válvulas reductoras nuevas</translation>
</message>
<message>
<source>standby feed</source>
<translation>entrada de reserva</translation>
</message>
<message>
<source>standby feeds</source>
<translation>entradas de reserva</translation>
</message>
<message>
<source>changed valve setting</source>
<translation>consigna modificada</translation>
</message>
<message>
<source>changed valve settings</source>
<translation>consignas modificadas</translation>
</message>
<message>
<source>new variable-speed drive</source>
<translation>variador de velocidad nuevo</translation>
</message>
<message>
<source>new variable-speed drives</source>
<translation>variadores de velocidad nuevos</translation>
</message>
<message>
<source>changed pump setting</source>
<translation>consigna de bomba cambiada</translation>
</message>
<message>
<source>changed pump settings</source>
<translation>consignas de bomba cambiadas</translation>
</message>
<message>
<source>boosters</source>
<translation>grupos de presión</translation>
</message>
<message>
<source>timed valves</source>
<translation>válvulas temporizadas</translation>
</message>
<message>
<source>NOT valid: {0}</source>
<translation>NO válido: {0}</translation>
</message>
<message>
<source>valid, but breaks a limit of operation</source>
<translation>válido, pero incumple un límite de explotación</translation>
</message>
<message>
<source>valid on the modelled day only</source>
<translation>válido solo en el día modelado</translation>
</message>
<message>
<source>valid</source>
<translation>válido</translation>
</message>
<message>
<source>none</source>
<translation>no hay</translation>
</message>
<message>
<source>Verdict</source>
<translation>Veredicto</translation>
</message>
<message>
<source>Works</source>
<translation>Obras</translation>
</message>
<message>
<source>Lose over {0}</source>
<translation>Pierden más de {0}</translation>
</message>
<message>
<source>Worst burst</source>
<translation>Peor rotura</translation>
</message>
<message>
<source>Fires</source>
<translation>Incendios</translation>
</message>
<message>
<source>Sources</source>
<translation>Fuentes</translation>
</message>
<message>
<source>Days that it fails</source>
<translation>Días en que falla</translation>
</message>
<message>
<source>Pumping (kWh a day)</source>
<translation>Bombeo (kWh al día)</translation>
</message>
<message>
<source>{0} to {1}</source>
<translation>{0} a {1}</translation>
</message>
<message>
<source>Limits broken</source>
<translation>Límites incumplidos</translation>
</message>
<message>
<source>None of {0} keeps every limit.</source>
<translation>Ninguno de {0} cumple todos los límites.</translation>
</message>
<message>
<source>Of those that keep every limit, {0} saves most water. Give both the cost of water and a price list to see what each is worth.</source>
<translation>De los que cumplen todos los límites, {0} es el que más agua ahorra. Indique el coste del agua y una lista de precios para ver cuánto vale cada uno.</translation>
</message>
<message>
<source>No design that keeps every limit pays. {0} comes nearest, at {1}.</source>
<translation>Ningún diseño que cumple todos los límites es rentable. {0} es el que más se acerca, con {1}.</translation>
</message>
<message>
<source>Of those that keep every limit, {0} is worth most: {1}.</source>
<translation>De los que cumplen todos los límites, {0} es el que más vale: {1}.</translation>
</message>
<message>
<source>{0} keeps every limit, and is worth {1}.</source>
<translation>{0} cumple todos los límites, y vale {1}.</translation>
</message>
<message>
<source>Designs of different networks or in different currencies are not ranked together.</source>
<translation>Los diseños de redes o monedas distintas no se clasifican juntos.</translation>
</message>
<message>
<source>Designs compared</source>
<translation>Diseños comparados</translation>
</message>
<message>
<source>Group {0}: {1}; in {2}</source>
<translation>Grupo {0}: {1}; en {2}</translation>
</message>
<message>
<source>of {0}, {1:,} lose over {3:g m} and {2:,} over {4:g m}</source>
<translation>de {0}, {1:,} pierden más de {3:g m} y {2:,} más de {4:g m}</translation>
</message>
<message>
<source>{0}; {1:,} need a letter ({2:,} sensitive)</source>
<translation>{0}; {1:,} necesitan una carta ({2:,} sensibles)</translation>
</message>
<message>
<source>{0}; {1:,} get over {2:g m}, against {3:,} today</source>
<translation>{0}; {1:,} reciben más de {2:g m}, frente a {3:,} hoy</translation>
</message>
<message>
<source>Who is worse off</source>
<translation>Quién sale perdiendo</translation>
</message>
<message>
<source>sensitive</source>
<translation>sensible</translation>
</message>
<message>
<source>Required ({m})</source>
<translation>Requerida ({m})</translation>
</message>
<message>
<source>Lowest before ({m})</source>
<translation>Mínima antes ({m})</translation>
</message>
<message>
<source>Lowest after ({m})</source>
<translation>Mínima después ({m})</translation>
</message>
<message>
<source>Greatest loss ({m})</source>
<translation>Mayor pérdida ({m})</translation>
</message>
<message>
<source>Customer</source>
<translation>Abonado</translation>
</message>
<message>
<source>These are the sensitive customers, and those with least to spare. The customers layer has them all.</source>
<translation>Estos son los abonados sensibles y los de menor margen. La capa de abonados los tiene todos.</translation>
</message>
<message>
<source>Junction-hours a day below the service pressure</source>
<translation>Horas-nudo al día por debajo de la presión de servicio</translation>
</message>
<message>
<source>Unsupplied demand ({m³/day})</source>
<translation>Demanda no suministrada ({m³/day})</translation>
</message>
<message>
<source>No junction loses pressure or supply.</source>
<translation>Ningún nudo pierde presión ni suministro.</translation>
</message>
<message>
<source>Junction</source>
<translation>Nudo</translation>
</message>
<message>
<source>Hours below, before</source>
<translation>Horas por debajo, antes</translation>
</message>
<message>
<source>Hours below, after</source>
<translation>Horas por debajo, después</translation>
</message>
<message>
<source>Junctions that lose pressure at some time: {0:,}. Listed first are those who lose supply or hours of service, then those who lose most pressure. The pressures layer has them all.</source>
<translation>Nudos que pierden presión en algún momento: {0:,}. Primero figuran los que pierden suministro u horas de servicio, y luego los que más presión pierden. La capa de presiones los tiene todos.</translation>
</message>
<message>
<source>{0} In a fire, each modulated valve must sense it, by the pressure at its area's critical point or by an alarm, and open at once: its own flow cannot tell a small fire from the morning peak.</source>
<translation>{0} En un incendio, cada válvula modulada debe detectarlo, por la presión en el punto crítico de su área o por una alarma, y abrir de inmediato: su propio caudal no distingue un incendio pequeño de la punta de la mañana.</translation>
</message>
<message>
<source>Cost and value</source>
<translation>Coste y valor</translation>
</message>
<message>
<source>Some prices below are placeholders in kroner, whatever currency they are headed with.</source>
<translation>Algunos de los precios siguientes son provisionales y en coronas, sea cual sea la moneda del encabezado.</translation>
</message>
<message>
<source>The main alternatives side by side</source>
<translation>Las principales alternativas, lado a lado</translation>
</message>
<message>
<source>Risks</source>
<translation>Riesgos</translation>
</message>
<message>
<source>FAILED: {0}. {1}</source>
<translation>FALLA: {0}. {1}</translation>
</message>
<message>
<source>For the engineer</source>
<translation>Detalle técnico</translation>
</message>
<message>
<source>Appendix</source>
<translation>Anexo</translation>
</message>
<message>
<source>Service pressure ({m})</source>
<translation>Presión de servicio ({m})</translation>
</message>
<message>
<source>Before and after</source>
<translation>Antes y después</translation>
</message>
<message>
<source>Figures come from EPANET's run of the design file. The resilience index (Todini) is the share of the available power that arrives as surplus pressure: lowering it is the aim while demand is low.</source>
<translation>Las cifras proceden de la ejecución en EPANET del archivo del diseño. El índice de resiliencia (Todini) es la parte de la potencia disponible que llega como presión sobrante: el objetivo es bajarlo mientras la demanda es baja.</translation>
</message>
<message>
<source>Where the design fails</source>
<translation>Dónde falla el diseño</translation>
</message>
<message>
<source>Fault</source>
<translation>Fallo</translation>
</message>
<message>
<source>Short by ({m})</source>
<translation>Déficit ({m})</translation>
</message>
<message>
<source>Worst at</source>
<translation>Peor momento</translation>
</message>
<message>
<source>Lasts (h)</source>
<translation>Dura (h)</translation>
</message>
<message>
<source>These are the worst {0} of {1:,}. The pressures layer has them all.</source>
<translation>Estos son los {0} peores de {1:,}. La capa de presiones los tiene todos.</translation>
</message>
<message>
<source>Alternatives</source>
<translation>Alternativas</translation>
</message>
<message>
<source>Cost, in the weights given to valves</source>
<translation>Coste, en los pesos dados a las válvulas</translation>
</message>
<message>
<source>The rest of this report is of the chosen row. For another, run 'Verify design' on the alternatives layer.</source>
<translation>El resto de este informe corresponde a la fila elegida. Para otra, ejecute 'Verificar diseño' con la capa de alternativas.</translation>
</message>
<message>
<source>Leakage by hour</source>
<translation>Fugas por hora</translation>
</message>
<message>
<source>Leakage (m³/h)</source>
<translation>Fugas (m³/h)</translation>
</message>
<message>
<source>These are the {0} zones that save most.</source>
<translation>Estas son las {0} zonas que más ahorran.</translation>
</message>
<message>
<source>Pressure at the junctions with demand, {0}</source>
<translation>Presión en los nudos con demanda, {0}</translation>
</message>
<message>
<source>passed</source>
<translation>superada</translation>
</message>
<message>
<source>FAILED</source>
<translation>NO SUPERADA</translation>
</message>
<message>
<source>Checks</source>
<translation>Comprobaciones</translation>
</message>
<message>
<source>Check</source>
<translation>Comprobación</translation>
</message>
<message>
<source>Result</source>
<translation>Resultado</translation>
</message>
<message>
<source>Pipe length ({km})</source>
<translation>Longitud de tubería ({km})</translation>
</message>
<message>
<source>Base demand ({L/s})</source>
<translation>Demanda base ({L/s})</translation>
</message>
<message>
<source>Inlets</source>
<translation>Entradas</translation>
</message>
<message>
<source>Lowest pressure ({m})</source>
<translation>Presión mínima ({m})</translation>
</message>
<message>
<source>Leakage before ({m³/day})</source>
<translation>Fugas antes ({m³/day})</translation>
</message>
<message>
<source>Saved ({m³/day})</source>
<translation>Ahorro ({m³/day})</translation>
</message>
<message>
<source>Districts</source>
<translation>Sectores</translation>
</message>
<message>
<source>District</source>
<translation>Sector</translation>
</message>
<message>
<source>Borders of the districts</source>
<translation>Límites de los sectores</translation>
</message>
<message>
<source>existing</source>
<translation>existente</translation>
</message>
<message>
<source>new</source>
<translation>por instalar</translation>
</message>
<message>
<source>At node</source>
<translation>En el nodo</translation>
</message>
<message>
<source>Diameter ({mm})</source>
<translation>Diámetro ({mm})</translation>
</message>
<message>
<source>Closed in (% of alternatives)</source>
<translation>Cerrado en (% de alternativas)</translation>
</message>
<message>
<source>, needs joint control</source>
<translation>, necesita control conjunto</translation>
</message>
<message>
<source>Areas</source>
<translation>Áreas</translation>
</message>
<message>
<source>Area</source>
<translation>Área</translation>
</message>
<message>
<source>Kind</source>
<translation>Tipo</translation>
</message>
<message>
<source>New PRVs</source>
<translation>VRP nuevas</translation>
</message>
<message>
<source>Pressure reduction ({m})</source>
<translation>Reducción de presión ({m})</translation>
</message>
<message>
<source>needs your prices</source>
<translation>necesita sus precios</translation>
</message>
<message>
<source>net present value {0}</source>
<translation>valor actual neto {0}</translation>
</message>
<message>
<source>{0:.1f}% of the leakage; {1}</source>
<translation>{0:.1f}% de las fugas; {1}</translation>
</message>
<message>
<source>Money saved a year</source>
<translation>Ahorro anual</translation>
</message>
<message>
<source>Payback</source>
<translation>Retorno</translation>
</message>
<message>
<source>Pumping takes {0} kWh a day today, and {1} kWh with the design.</source>
<translation>El bombeo consume hoy {0} kWh al día, y {1} kWh con el diseño.</translation>
</message>
<message>
<source>{0} The money counts that at {1:.3g} {2} per kWh.</source>
<translation>{0} Las cuentas lo valoran a {1:.3g} {2} por kWh.</translation>
</message>
<message>
<source>{0} Electricity has no price, so the money leaves that out.</source>
<translation>{0} La electricidad no tiene precio, así que las cuentas no lo incluyen.</translation>
</message>
<message>
<source>Water costs {0} per m³, which is a placeholder.</source>
<translation>El agua cuesta {0} por m³, un precio orientativo.</translation>
</message>
<message>
<source>Water costs {0} per m³.</source>
<translation>El agua cuesta {0} por m³.</translation>
</message>
<message>
<source>These prices are placeholders in kroner: {0}.</source>
<translation>Estos precios son orientativos, en coronas: {0}.</translation>
</message>
<message>
<source>Some sources have their own cost of water.</source>
<translation>Algunas fuentes tienen su propio coste del agua.</translation>
</message>
<message>
<source>Each modulated valve senses a fire, and opens at once.</source>
<translation>Cada válvula modulada detecta un incendio y abre al instante.</translation>
</message>
<message>
<source>Each junction with demand needs {0:g m} of pressure.</source>
<translation>Cada nudo con demanda necesita {0:g m} de presión.</translation>
</message>
<message>
<source>So does each customer, at its own height, unless it has its own figure.</source>
<translation>Lo mismo cada abonado, a su propia altura, salvo que tenga su propia cifra.</translation>
</message>
<message>
<source>A margin of {0:g m} comes on top.</source>
<translation>Se añade un margen de {0:g m}.</translation>
</message>
<message>
<source>None may lose over {0:g m}.</source>
<translation>Ninguno puede perder más de {0:g m}.</translation>
</message>
<message>
<source>A fire takes {0:g L/s}, which is a placeholder.</source>
<translation>Un incendio requiere {0:g L/s}, un valor provisional.</translation>
</message>
<message>
<source>A fire takes up to {0:g L/s}.</source>
<translation>Un incendio requiere hasta {0:g L/s}.</translation>
</message>
<message>
<source>Fire flows. Hydrants may deliver less than today.</source>
<translation>Los caudales de incendio. Los hidrantes pueden dar menos que hoy.</translation>
</message>
<message>
<source>Fires on other days than the modelled one.</source>
<translation>Los incendios en días distintos del modelado.</translation>
</message>
<message>
<source>Tall buildings, and homes above their street: no addresses were given.</source>
<translation>Edificios altos y viviendas por encima de su calle: no se dieron domicilios.</translation>
</message>
<message>
<source>The model's pressures, against loggers.</source>
<translation>Las presiones del modelo, frente a registradores.</translation>
</message>
<message>
<source>The sizes of real valves, and what happens when one fails.</source>
<translation>Los tamaños de válvulas reales, y qué pasa si una falla.</translation>
</message>
<message>
<source>A week of operation: sources, pumps, tanks and water age.</source>
<translation>Una semana de operación: fuentes, bombas, depósitos y edad del agua.</translation>
</message>
<message>
<source>Pressure surges beyond a simple screen, and chlorine.</source>
<translation>Los golpes de ariete, más allá de una estimación sencilla, y el cloro.</translation>
</message>
<message>
<source>Whether there is room and access at each site.</source>
<translation>Si hay espacio y acceso en cada emplazamiento.</translation>
</message>
<message>
<source>Not ready</source>
<translation>No está listo</translation>
</message>
<message>
<source>To do first</source>
<translation>Qué hacer antes</translation>
</message>
<message>
<source>Who and what is worse off</source>
<translation>Quién y qué sale perdiendo</translation>
</message>
<message>
<source>Other choices</source>
<translation>Otras opciones</translation>
</message>
<message>
<source>Assumed</source>
<translation>Supuesto</translation>
</message>
<message>
<source>Not checked</source>
<translation>Sin comprobar</translation>
</message>
<message>
<source>The ranges allow for doubt about the leakage, and for works that cost {0:.0f}% more or less.</source>
<translation>Los rangos admiten la duda sobre las fugas, y obras que cuesten un {0:.0f}% más o menos.</translation>
</message>
<message>
<source>The money rests on placeholder prices.</source>
<translation>Los importes se basan en precios orientativos.</translation>
</message>
<message>
<source>Not to scale</source>
<translation>Sin escala</translation>
</message>
<message>
<source>N</source>
<translation>N</translation>
</message>
<message>
<source>The model missed its loggers by {0:.2f m}, and now misses them by {1:.2f m}.</source>
<translation>El modelo fallaba en sus registradores por {0:.2f m}, y ahora falla por {1:.2f m}.</translation>
</message>
<message>
<source>At a logger that is left out of the fit, it misses by {0:.2f m}.</source>
<translation>En un registrador que queda fuera del ajuste, falla por {0:.2f m}.</translation>
</message>
<message>
<source>Places to visit: {0}.</source>
<translation>Lugares que visitar: {0}.</translation>
</message>
<message>
<source>Model calibration</source>
<translation>Calibración del modelo</translation>
</message>
<message>
<source>Places to visit</source>
<translation>Lugares que visitar</translation>
</message>
<message>
<source>A suspected link has a mark such as [visit 1: shut?] in its note. While that is there, a scheme must hold with the link either way. Once you have been there, give the link its real status and clear the mark.</source>
<translation>Una línea sospechosa lleva en su nota una marca como [visit 1: shut?]. Mientras esté ahí, un plan debe cumplirse con la línea en ambos estados. Tras la visita, dé a la línea su estado real y borre la marca.</translation>
</message>
<message>
<source>How well it predicts</source>
<translation>Lo bien que predice</translation>
</message>
<message>
<source>Customary aim</source>
<translation>Meta habitual</translation>
</message>
<message>
<source>Within {0:g m} (%)</source>
<translation>A menos de {0:g m} (%)</translation>
</message>
<message>
<source>Readings</source>
<translation>Lecturas</translation>
</message>
<message>
<source>Error ({m})</source>
<translation>Error ({m})</translation>
</message>
<message>
<source>The error is the root mean square of single readings, with no logger's height put right. The loggers were left out a few at a time, and the model was calibrated anew without them, valves included. Expect that error where no logger stood: a scheme allows for it. The row of the days is an estimate, by the slopes at the fitted model. The customary aim is a placeholder, recalled from British practice: use your utility's own.</source>
<translation>El error es la media cuadrática de las lecturas individuales, sin corregir la cota de ningún registrador. Los registradores se dejaron fuera de pocos en pocos, y el modelo se calibró de nuevo sin ellos, válvulas incluidas. Cuente con ese error donde no hubo registrador: un plan de actuaciones lo tiene en cuenta. La fila de los días es una estimación, según las pendientes del modelo ajustado. La meta habitual es orientativa, recordada de la práctica británica: use la de su empresa.</translation>
</message>
<message>
<source>The record has only one day, so none could be left out.</source>
<translation>El registro solo tiene un día, así que no se pudo dejar ninguno fuera.</translation>
</message>
<message>
<source>What was changed</source>
<translation>Qué se cambió</translation>
</message>
<message>
<source>Of</source>
<translation>De</translation>
</message>
<message>
<source>Unit</source>
<translation>Unidad</translation>
</message>
<message>
<source>From</source>
<translation>Desde</translation>
</message>
<message>
<source>To</source>
<translation>A</translation>
</message>
<message>
<source>The true value lies in that range, at about 95%. The layer of changes has every row.</source>
<translation>El valor real está en ese intervalo, con cerca del 95%. La capa de cambios tiene todas las filas.</translation>
</message>
<message>
<source>These pipes lose no more head than the loggers' error, so their roughness cannot be known and stays as it was: {0}. A hydrant test would show it.</source>
<translation>Estas tuberías no pierden más altura que el error de los registradores, así que su rugosidad no se puede conocer y queda como estaba: {0}. Un ensayo de hidrante la mostraría.</translation>
</message>
<message>
<source>The data give no reason to change these: {0}.</source>
<translation>Los datos no dan motivo para cambiar estos: {0}.</translation>
</message>
<message>
<source>Hydrant tests</source>
<translation>Ensayos de hidrantes</translation>
</message>
<message>
<source>Measured static ({m})</source>
<translation>Estática medida ({m})</translation>
</message>
<message>
<source>Modelled static ({m})</source>
<translation>Estática modelada ({m})</translation>
</message>
<message>
<source>Measured drop ({m})</source>
<translation>Caída medida ({m})</translation>
</message>
<message>
<source>Modelled before ({m})</source>
<translation>Modelada antes ({m})</translation>
</message>
<message>
<source>Modelled after ({m})</source>
<translation>Modelada después ({m})</translation>
</message>
<message>
<source>Gauge</source>
<translation>Manómetro</translation>
</message>
<message>
<source>At</source>
<translation>A las</translation>
</message>
<message>
<source>Flow ({L/s})</source>
<translation>Caudal ({L/s})</translation>
</message>
<message>
<source>Each logger</source>
<translation>Cada registrador</translation>
</message>
<message>
<source>pump with a drive</source>
<translation>bomba con variador</translation>
</message>
<message>
<source>Map of the network and its devices</source>
<translation>Mapa de la red y sus dispositivos</translation>
</message>
<message>
<source>reservoir or tank</source>
<translation>embalse o depósito</translation>
</message>
<message>
<source>breaks the service rule</source>
<translation>incumple la regla de servicio</translation>
</message>
<message>
<source>{0} of {1} are labelled.</source>
<translation>Se rotulan {0} de {1}.</translation>
</message>
<message>
<source>site</source>
<translation>emplazamiento</translation>
</message>
<message>
<source>sites</source>
<translation>emplazamientos</translation>
</message>
<message>
<source>Mean pressure, {0}:</source>
<translation>Presión media, {0}:</translation>
</message>
<message>
<source>Map: the lowest pressure</source>
<translation>Mapa: presión mínima</translation>
</message>
<message>
<source>Map of the network</source>
<translation>Mapa de la red</translation>
</message>
<message>
<source>logger</source>
<translation>registrador</translation>
</message>
<message>
<source>place to visit</source>
<translation>lugar que visitar</translation>
</message>
<message>
<source>Lowest pressure:</source>
<translation>Presión mínima:</translation>
</message>
<message>
<source>Leakage is about {0:,.0f m³/day} in {1}.</source>
<translation>Las fugas son de unos {0:,.0f m³/day} en {1}.</translation>
</message>
<message>
<source>Most can be saved in {0}: {1:,.0f m³/day}.</source>
<translation>Donde más puede ahorrarse es en {0}: {1:,.0f m³/day}.</translation>
</message>
<message>
<source>That is an upper limit, since night use was not given for every zone.</source>
<translation>Es un límite superior, porque no se indicó el consumo nocturno de todas las zonas.</translation>
</message>
<message>
<source>A burst is likely to be running in {0}.</source>
<translation>Es probable que haya una rotura activa en {0}.</translation>
</message>
<message>
<source>The change saved {0:,.0f (m³/day)} ± {1:,.0f m³/day}.</source>
<translation>El cambio ahorró {0:,.0f (m³/day)} ± {1:,.0f m³/day}.</translation>
</message>
<message>
<source>Since the change, {0:,.0f (m³/day)} ± {1:,.0f m³/day} more is lost.</source>
<translation>Desde el cambio se pierden {0:,.0f (m³/day)} ± {1:,.0f m³/day} más.</translation>
</message>
<message>
<source>No saving is proven: {0:,.0f (m³/day)} ± {1:,.0f m³/day} is within the usual variation.</source>
<translation>No se demuestra ningún ahorro: {0:,.0f (m³/day)} ± {1:,.0f m³/day} está dentro de la variación habitual.</translation>
</message>
<message>
<source>Night flows</source>
<translation>Caudales nocturnos</translation>
</message>
<message>
<source>The table of nights has the other zones too.</source>
<translation>La tabla de noches tiene también las demás zonas.</translation>
</message>
<message>
<source>Night</source>
<translation>Noche</translation>
</message>
<message>
<source>Leakage exponent, N1</source>
<translation>Exponente de fugas, N1</translation>
</message>
<message>
<source>Leakage in each zone</source>
<translation>Fugas en cada zona</translation>
</message>
<message>
<source>Nights</source>
<translation>Noches</translation>
</message>
<message>
<source>Night flow ({L/s})</source>
<translation>Caudal nocturno ({L/s})</translation>
</message>
<message>
<source>Night use ({L/s})</source>
<translation>Consumo nocturno ({L/s})</translation>
</message>
<message>
<source>Night-day factor (h)</source>
<translation>Factor noche-día (h)</translation>
</message>
<message>
<source>Unavoidable ({m³/day})</source>
<translation>Inevitables ({m³/day})</translation>
</message>
<message>
<source>Can be saved ({m³/day})</source>
<translation>Ahorro posible ({m³/day})</translation>
</message>
<message>
<source>not given</source>
<translation>sin indicar</translation>
</message>
<message>
<source>The night flow is the median of each night's least hourly flow. Night use is 0.6 L for each person and hour, and the large users. The rest is leakage. The night-day factor turns its hourly rate into the day's, and is taken as 24 where no pressure was logged. The ILI is the leakage over the unavoidable losses of the IWA's formula, which is meant for over {0:,} connections.</source>
<translation>El caudal nocturno es la mediana del caudal horario mínimo de cada noche. El consumo nocturno es de 0.6 L por habitante y hora, más los grandes usuarios. El resto son fugas. El factor noche-día convierte su ritmo horario en el del día, y se toma como 24 donde no se registró la presión. El ILI son las fugas divididas por las pérdidas inevitables de la fórmula de la IWA, pensada para más de {0:,} acometidas.</translation>
</message>
<message>
<source>Before and after the change</source>
<translation>Antes y después del cambio</translation>
</message>
<message>
<source>Date</source>
<translation>Fecha</translation>
</message>
<message>
<source>Measured by</source>
<translation>Medido por</translation>
</message>
<message>
<source>Control zones</source>
<translation>Zonas de control</translation>
</message>
<message>
<source>Night flow before ({L/s})</source>
<translation>Caudal nocturno antes ({L/s})</translation>
</message>
<message>
<source>Night flow after ({L/s})</source>
<translation>Caudal nocturno después ({L/s})</translation>
</message>
<message>
<source>Water saved ({m³/day})</source>
<translation>Agua ahorrada ({m³/day})</translation>
</message>
<message>
<source>Give or take ({m³/day})</source>
<translation>Margen ({m³/day})</translation>
</message>
<message>
<source>Up to {0} days on each side are compared. The range is at 95%, and is how much the zone differs between other such periods of its record. What untouched zones show of the season is taken off first. A repair at the same time counts as saving too. N1 needs logged pressures, and comes out too low if the night use is not given.</source>
<translation>Se comparan hasta {0} días a cada lado. El intervalo es del 95%, y es lo que varía la zona entre otros periodos iguales de su registro. Antes se descuenta lo que las zonas sin cambios muestran de la estación. Una reparación simultánea también cuenta como ahorro. N1 necesita presiones registradas, y sale demasiado bajo si no se indica el consumo nocturno.</translation>
</message>
<message>
<source>still running</source>
<translation>sigue activa</translation>
</message>
<message>
<source>Likely bursts</source>
<translation>Roturas probables</translation>
</message>
<message>
<source>Until</source>
<translation>Hasta</translation>
</message>
<message>
<source>Rise ({L/s})</source>
<translation>Subida ({L/s})</translation>
</message>
<message>
<source>The night flow rose by over a fifth, for five nights or more. Irrigation can look the same.</source>
<translation>El caudal nocturno subió más de una quinta parte durante cinco noches o más. El riego puede verse igual.</translation>
</message>
<message>
<source>It BREAKS the limits of operation: {0}.</source>
<translation>INCUMPLE los límites de explotación: {0}.</translation>
</message>
<message>
<source>It keeps the limits on sources, pumps, tanks, speeds, water age and bursts.</source>
<translation>Cumple los límites de fuentes, bombas, depósitos, velocidades, edad del agua y roturas.</translation>
</message>
<message>
<source>Pressure</source>
<translation>Presión</translation>
</message>
<message>
<source>Tanks</source>
<translation>Depósitos</translation>
</message>
<message>
<source>Pumps</source>
<translation>Bombas</translation>
</message>
<message>
<source>Pipes to flush</source>
<translation>Tuberías que purgar</translation>
</message>
<message>
<source>Water age</source>
<translation>Edad del agua</translation>
</message>
<message>
<source>Flushing points</source>
<translation>Puntos de purga</translation>
</message>
<message>
<source>Speed</source>
<translation>Velocidad</translation>
</message>
<message>
<source>Supply</source>
<translation>Suministro</translation>
</message>
<message>
<source>{0} ({1}), or the water may discolour</source>
<translation>{0} ({1}), o el agua puede enturbiarse</translation>
</message>
<message>
<source>If a main bursts</source>
<translation>Si se rompe una tubería</translation>
</message>
<message>
<source>none helps</source>
<translation>ninguna ayuda</translation>
</message>
<message>
<source>Burst in</source>
<translation>Rotura en</translation>
</message>
<message>
<source>Valves to open</source>
<translation>Válvulas que abrir</translation>
</message>
<message>
<source>Dry today (%)</source>
<translation>Sin agua hoy (%)</translation>
</message>
<message>
<source>With the design (%)</source>
<translation>Con el diseño (%)</translation>
</message>
<message>
<source>Once they are open (%)</source>
<translation>Una vez abiertas (%)</translation>
</message>
<message>
<source>Highest pressure then ({m})</source>
<translation>Presión máxima entonces ({m})</translation>
</message>
<message>
<source>Of the demand at the busiest step, before the main is mended. In all, {0} would leave over {1:g}% more dry than today: the outages layer has each. Valves were sought for the worst {2}.</source>
<translation>De la demanda en el paso de más consumo, antes de reparar la tubería. En total, {0} dejarían sin agua más de un {1:g}% adicional: la capa de cortes las tiene todas. Se buscaron válvulas para las {2} peores.</translation>
</message>
<message>
<source>burst</source>
<translation>rotura</translation>
</message>
<message>
<source>Opens by itself, at {0}. Check that it has, before you open any valve.</source>
<translation>Se abre sola, a {0}. Compruebe que lo ha hecho antes de abrir ninguna válvula.</translation>
</message>
<message>
<source>Other mains</source>
<translation>Otras tuberías</translation>
</message>
<message>
<source>See the outages layer.</source>
<translation>Vea la capa de cortes.</translation>
</message>
<message>
<source>Up to {0:.0f}% of the demand goes dry ({1}), against {2:.0f}% today.</source>
<translation>Hasta el {0:.0f}% de la demanda se queda sin agua ({1}), frente al {2:.0f}% de hoy.</translation>
</message>
<message>
<source>No boundary valve helps.</source>
<translation>Ninguna válvula frontera ayuda.</translation>
</message>
<message>
<source>Open {0}, slowly: {1:.0f}% is then dry, and the zone gets up to {2}, against {3} as a rule. Close again once the main is mended.</source>
<translation>Abra {0}, despacio: queda sin agua el {1:.0f}%, y la zona llega a {2}, frente a los {3} habituales. Vuelva a cerrar una vez reparada la tubería.</translation>
</message>
<message>
<source>Burst in {0}</source>
<translation>Rotura en {0}</translation>
</message>
<message>
<source>{0}, whose water gets older: {1}</source>
<translation>{0}, cuya agua envejece más: {1}</translation>
</message>
<message>
<source>The customers at these junctions get much older water than today. Flush there regularly, and test for chlorine. Each age is the mean of the last day of a week, so it may still be rising.</source>
<translation>Los abonados de estos nudos reciben agua mucho más vieja que hoy. Purgue allí con regularidad y mida el cloro. Cada edad es la media del último día de una semana, así que puede seguir subiendo.</translation>
</message>
<message>
<source>Mean demand ({L/s})</source>
<translation>Demanda media ({L/s})</translation>
</message>
<message>
<source>Age today (h)</source>
<translation>Edad hoy (h)</translation>
</message>
<message>
<source>Age with the design (h)</source>
<translation>Edad con el diseño (h)</translation>
</message>
<message>
<source>Every point</source>
<translation>Todos los puntos</translation>
</message>
<message>
<source>{0:.0f} h old, against {1:.0f} h today</source>
<translation>{0:.0f} h de edad, frente a {1:.0f} h hoy</translation>
</message>
<message>
<source>modelled day</source>
<translation>día modelado</translation>
</message>
<message>
<source>holds</source>
<translation>se cumple</translation>
</message>
<message>
<source>Day</source>
<translation>Día</translation>
</message>
<message>
<source>Critical junction</source>
<translation>Nudo crítico</translation>
</message>
<message>
<source>Least margin ({m})</source>
<translation>Margen mínimo ({m})</translation>
</message>
<message>
<source>A busy day has {0:g} times the modelled demand and a quiet one {1:g} times. An early or a late day's patterns come an hour sooner or later. The margin is over the service pressure, or over today's lowest where that is less. On other days it may be {2:g m} short.</source>
<translation>Un día punta tiene {0:g} veces la demanda modelada, y uno tranquilo {1:g} veces. Los patrones de un día adelantado o retrasado llegan una hora antes o después. El margen es sobre la presión de servicio, o sobre la mínima actual si es menor. Otros días pueden faltar {2:g m}.</translation>
</message>
<message>
<source>This design was made for the modelled day alone. Tick 'Design for other days too', or use 'Plan a scheme'.</source>
<translation>Este diseño se hizo solo para el día modelado. Marque 'Diseñar también para otros días', o use 'Planificar actuaciones'.</translation>
</message>
<message>
<source>Warnings and assumptions</source>
<translation>Avisos y supuestos</translation>
</message>
<message>
<source>Change nothing: no work was found that is both safe and worth doing.</source>
<translation>No cambie nada: no se encontró ninguna obra que sea segura y merezca la pena.</translation>
</message>
<message>
<source>Find a design that pays: try a cheaper alternative, or fewer valves.</source>
<translation>Busque un diseño que compense: pruebe una alternativa más barata, o menos válvulas.</translation>
</message>
<message>
<source>{0:.1f} years</source>
<translation>{0:.1f} años</translation>
</message>
<message>
<source>month</source>
<translation>mes</translation>
</message>
<message>
<source>months</source>
<translation>meses</translation>
</message>
<message>
<source>{0} gallons a year</source>
<translation>{0} galones al año</translation>
</message>
<message>
<source>{0} m³ a year</source>
<translation>{0} m³ al año</translation>
</message>
<message>
<source>Change the devices or their settings, and verify the design again.</source>
<translation>Cambie los dispositivos o sus consignas, y verifique de nuevo el diseño.</translation>
</message>
<message>
<source>Do not build this design: it breaks the service rule, as its report shows under 'Risks'.</source>
<translation>No construya este diseño: incumple la regla de servicio, como muestra su informe en 'Riesgos'.</translation>
</message>
<message>
<source>Do not build this as it stands ({0}): it holds on the modelled day, but not on: {1}.</source>
<translation>No lo construya tal como está ({0}): se cumple en el día modelado, pero no en: {1}.</translation>
</message>
<message>
<source>Do not build this ({0}) unless you accept that {1}.</source>
<translation>No construya esto ({0}) salvo que acepte que {1}.</translation>
</message>
<message>
<source>This design ({0}) saves no water. Build it only for some other reason.</source>
<translation>Este diseño ({0}) no ahorra agua. Constrúyalo solo por otro motivo.</translation>
</message>
<message>
<source>Do not build this yet ({0}): its sources, pumps and tanks could not be checked.</source>
<translation>No construya esto todavía ({0}): no se pudieron comprobar sus fuentes, bombas y depósitos.</translation>
</message>
<message>
<source>Mend the model until EPANET can run it for a week.</source>
<translation>Corrija el modelo hasta que EPANET pueda simular una semana.</translation>
</message>
<message>
<source>At these prices this does not pay ({0}, for {1}): it loses {2} in all.</source>
<translation>Con estos precios no es rentable ({0}, por {1}): pierde {2} en total.</translation>
</message>
<message>
<source>With {0}, leakage would fall by {1:.1f}%, or {2}.</source>
<translation>Con {0}, las fugas bajarían un {1:.1f}%, o {2}.</translation>
</message>
<message>
<source>Go ahead with {0}, for {1}: leakage falls by {2:.1f}%</source>
<translation>Adelante con {0}, por {1}: las fugas bajan un {2:.1f}%</translation>
</message>
<message>
<source>{0}, which pays for it in {1}.</source>
<translation>{0}, lo que lo amortiza en {1}.</translation>
</message>
<message>
<source>Mend the model, and calibrate it again: its last calibration failed.</source>
<translation>Corrija el modelo y calíbrelo de nuevo: su última calibración falló.</translation>
</message>
<message>
<source>Measure the leakage, and put it in the model with 'Calibrate model' or 'Assign leakage': {0:g}% of the outflow was assumed.</source>
<translation>Mida las fugas e introdúzcalas en el modelo con 'Calibrar modelo' o 'Asignar fugas': se supuso un {0:g}% del caudal de salida.</translation>
</message>
<message>
<source>Enter the fire flow that your fire service asks for, or 0 for none: {0:g L/s} was assumed.</source>
<translation>Introduzca el caudal de incendio que exige su servicio de bomberos, o 0 si no hay ninguno: se supusieron {0:g L/s}.</translation>
</message>
<message>
<source>Enter your own prices. These are placeholders: {0}.</source>
<translation>Introduzca sus propios precios. Estos son provisionales: {0}.</translation>
</message>
<message>
<source>Raise the service pressure from {0:g m} to the {1:.3g m} that the model needs for full supply, or correct the model.</source>
<translation>Suba la presión de servicio de {0:g m} hasta los {1:.3g m} que el modelo necesita para el suministro completo, o corrija el modelo.</translation>
</message>
<message>
<source>{0} As it is, customers get {1:,.0f m³/day} less than today.</source>
<translation>{0} Tal como está, los abonados reciben {1:,.0f m³/day} menos que hoy.</translation>
</message>
<message>
<source>Ask these sensitive customers what pressure they need, and enter it, since they lose over {0:g m}: {1}.</source>
<translation>Pregunte a estos abonados sensibles qué presión necesitan e introdúzcala, pues pierden más de {0:g m}: {1}.</translation>
</message>
<message>
<source>Leakage was assumed, not measured: {0:g}% of the outflow.</source>
<translation>Las fugas se supusieron, no se midieron: el {0:g}% del caudal suministrado.</translation>
</message>
<message>
<source>Leakage is the model's own, {0:.0f}% of the outflow, and was not measured here.</source>
<translation>Las fugas son las del modelo, el {0:.0f}% del caudal suministrado, y no se midieron aquí.</translation>
</message>
<message>
<source>Leakage was fitted to measurements, but the fit was too poor to rely on.</source>
<translation>Las fugas se ajustaron a mediciones, pero el ajuste es demasiado pobre para fiarse.</translation>
</message>
<message>
<source>Leakage was fitted to measurements from {0} to {1}.</source>
<translation>Las fugas se ajustaron a mediciones del {0} al {1}.</translation>
</message>
<message>
<source>Devices and their schedule</source>
<translation>Dispositivos y su horario</translation>
</message>
<message>
<source>Direction</source>
<translation>Sentido</translation>
</message>
<message>
<source>Its link in the design file</source>
<translation>Su línea en el archivo del diseño</translation>
</message>
<message>
<source>Setting today</source>
<translation>Consigna actual</translation>
</message>
<message>
<source>All day ({m})</source>
<translation>Todo el día ({m})</translation>
</message>
<message>
<source>They are shut {0}.</source>
<translation>Están cerradas {0}.</translation>
</message>
<message>
<source>Setting ({m})</source>
<translation>Consigna ({m})</translation>
</message>
<message>
<source>Settings are downstream pressures. Where there is a dash, the link works as it does today.</source>
<translation>Las consignas son presiones aguas abajo. Donde hay un guion, la línea funciona como hoy.</translation>
</message>
<message>
<source>The other valves are shut throughout.</source>
<translation>Las demás válvulas están cerradas todo ese tiempo.</translation>
</message>
<message>
<source>The schedule holds {0}; the rest of the day, every link works as it does today.</source>
<translation>El horario rige {0}; el resto del día, todas las líneas funcionan como hoy.</translation>
</message>
<message>
<source>Water runs backwards through a PRV 'with bypass' while it is idle, so it must be built to allow that.</source>
<translation>El agua circula en sentido inverso por una VRP 'con baipás' mientras está inactiva, así que su instalación debe permitirlo.</translation>
</message>
<message>
<source>A flow-modulated PRV must sense a fire, and then open as far as it can, or to today's setting if it is there today.</source>
<translation>Una VRP modulada por caudal debe detectar un incendio y abrir entonces al máximo, o hasta la consigna de hoy si ya existe.</translation>
</message>
<message>
<source>The devices layer also has {0}, where no valve is needed.</source>
<translation>La capa de dispositivos tiene además {0}, donde no hace falta válvula.</translation>
</message>
<message>
<source>observation points</source>
<translation>puntos de observación</translation>
</message>
<message>
<source>flow-modulated</source>
<translation>modulada por caudal</translation>
</message>
<message>
<source>with bypass</source>
<translation>con baipás</translation>
</message>
<message>
<source>Phases</source>
<translation>Fases</translation>
</message>
<message>
<source>Phase</source>
<translation>Fase</translation>
</message>
<message>
<source>Leakage saved so far (%)</source>
<translation>Fugas ahorradas hasta entonces (%)</translation>
</message>
<message>
<source>After each phase the network meets the service rule, with the final programmes.</source>
<translation>Tras cada fase la red cumple la regla de servicio, con los programas definitivos.</translation>
</message>
<message>
<source>Programmes</source>
<translation>Programas</translation>
</message>
<message>
<source>Controller</source>
<translation>Controlador</translation>
</message>
<message>
<source>Programme</source>
<translation>Programa</translation>
</message>
<message>
<source>Today</source>
<translation>Hoy</translation>
</message>
<message>
<source>With no signal ({m})</source>
<translation>Sin señal ({m})</translation>
</message>
<message>
<source>What each PRV has to do</source>
<translation>Lo que debe hacer cada VRP</translation>
</message>
<message>
<source>Notes</source>
<translation>Notas</translation>
</message>
<message>
<source>Flow</source>
<translation>Caudal</translation>
</message>
<message>
<source>Drop</source>
<translation>Caída</translation>
</message>
<message>
<source>Outlet</source>
<translation>Salida</translation>
</message>
<message>
<source>Least cavitation index</source>
<translation>Índice de cavitación mínimo</translation>
</message>
<message>
<source>Over all the days checked. Under an index of 0.5 a valve cavitates. Confirm each size with its maker.</source>
<translation>En todos los días comprobados. Con un índice menor que 0.5 la válvula cavita. Confirme cada tamaño con su fabricante.</translation>
</message>
<message>
<source>What each pump has to do</source>
<translation>Qué debe hacer cada bomba</translation>
</message>
<message>
<source>new, for {0}</source>
<translation>nuevo, para {0}</translation>
</message>
<message>
<source>Lift</source>
<translation>Altura</translation>
</message>
<message>
<source>Speeds are shares of full speed, on the modelled day. Flows and lifts are over all the days checked. Confirm with its maker that each pump and motor can run so.</source>
<translation>Las velocidades son fracciones de la plena velocidad, en el día modelado. Los caudales y las alturas abarcan todos los días comprobados. Confirme con su fabricante que cada bomba y motor pueden funcionar así.</translation>
</message>
<message>
<source>Each lasts the whole modelled day. A controller with no signal must go to its highest setting.</source>
<translation>Cada fallo dura todo el día modelado. Un controlador sin señal debe ir a su consigna más alta.</translation>
</message>
<message>
<source>Water quality</source>
<translation>Calidad del agua</translation>
</message>
<message>
<source>A pipe may discolour if its peak speed rises past {0:g m/s}, or if it runs backwards at {1:g m/s} or more. These change most, and the flows layer has them all. Each is flushed during the commissioning.</source>
<translation>Una tubería puede enturbiar el agua si su velocidad punta pasa de {0:g m/s}, o si su flujo se invierte a {1:g m/s} o más. Estas son las que más cambian, y la capa de caudales las tiene todas. Cada una se purga durante la puesta en servicio.</translation>
</message>
<message>
<source>No pipe runs backwards or fast enough to be likely to discolour.</source>
<translation>Ninguna tubería invierte su flujo ni se acelera tanto como para enturbiar el agua.</translation>
</message>
<message>
<source>Pipe</source>
<translation>Tubería</translation>
</message>
<message>
<source>Reversed</source>
<translation>Invertida</translation>
</message>
<message>
<source>Peak before ({m/s})</source>
<translation>Máxima antes ({m/s})</translation>
</message>
<message>
<source>Peak after ({m/s})</source>
<translation>Máxima después ({m/s})</translation>
</message>
<message>
<source>Water age at the closure</source>
<translation>Edad del agua en el cierre</translation>
</message>
<message>
<source>Before (h)</source>
<translation>Antes (h)</translation>
</message>
<message>
<source>After (h)</source>
<translation>Después (h)</translation>
</message>
<message>
<source>The mean on the last day of a week, at the end of the pipe where it rises most. The pipe itself becomes a dead end: give it a washout.</source>
<translation>La media del último día de una semana, en el extremo de la tubería donde más sube. La propia tubería queda en fondo de saco: póngale un desagüe.</translation>
</message>
<message>
<source>Leakage (% of outflow)</source>
<translation>Fugas (% de la salida)</translation>
</message>
<message>
<source>Demand supplied ({m³/day})</source>
<translation>Demanda suministrada ({m³/day})</translation>
</message>
<message>
<source>Demand not supplied (%)</source>
<translation>Demanda no suministrada (%)</translation>
</message>
<message>
<source>Resilience index, all day</source>
<translation>Índice de resiliencia, todo el día</translation>
</message>
<message>
<source>Lowest pressure at a junction with demand ({m})</source>
<translation>Presión mínima en un nudo con demanda ({m})</translation>
</message>
<message>
<source>Their mean pressure ({m})</source>
<translation>Su presión media ({m})</translation>
</message>
<message>
<source>Their highest pressure ({m})</source>
<translation>Su presión máxima ({m})</translation>
</message>
<message>
<source>Leakage {0} (m³)</source>
<translation>Fugas {0} (m³)</translation>
</message>
<message>
<source>Night resilience index, {0}</source>
<translation>Índice de resiliencia nocturno, {0}</translation>
</message>
<message>
<source>Hourly mean pressure ({m})</source>
<translation>Presión media horaria ({m})</translation>
</message>
<message>
<source>Lowest</source>
<translation>Mínima</translation>
</message>
<message>
<source>Median</source>
<translation>Mediana</translation>
</message>
<message>
<source>Highest</source>
<translation>Máxima</translation>
</message>
<message>
<source>Pressure-driven, from {0:.4g m} to {1:.4g m}</source>
<translation>Dirigida por presión, de {0:.4g m} a {1:.4g m}</translation>
</message>
<message>
<source>Network</source>
<translation>Red</translation>
</message>
<message>
<source>Run</source>
<translation>Simulación</translation>
</message>
<message>
<source>{0} h from {1}</source>
<translation>{0} h desde las {1}</translation>
</message>
<message>
<source>Model's units</source>
<translation>Unidades del modelo</translation>
</message>
<message>
<source>Demand</source>
<translation>Demanda</translation>
</message>
<message>
<source>Demand-driven</source>
<translation>Dirigida por demanda</translation>
</message>
<message>
<source>Checksum of the model (SHA-256)</source>
<translation>Suma de control del modelo (SHA-256)</translation>
</message>
<message>
<source>How the tables were read</source>
<translation>Cómo se leyeron las tablas</translation>
</message>
<message>
<source>Inputs</source>
<translation>Datos de entrada</translation>
</message>
<message>
<source>Software</source>
<translation>Programas</translation>
</message>
<message>
<source>The network leaks {0:,.1f m³/day}, {1:.1f}% of its outflow, and supplies {2:.1f}% of the demand.</source>
<translation>La red pierde {0:,.1f m³/day}, el {1:.1f}% de su salida, y suministra el {2:.1f}% de la demanda.</translation>
</message>
<message>
<source>Simulation</source>
<translation>Simulación</translation>
</message>
<message>
<source>Pressure at the junctions with demand</source>
<translation>Presión en los nudos con demanda</translation>
</message>
<message>
<source>Outflow by hour</source>
<translation>Salida por hora</translation>
</message>
<message>
<source>Outflow (m³/h)</source>
<translation>Salida (m³/h)</translation>
</message>
<message>
<source>By an estimate with no model, a PRV would pay in no zone at these prices.</source>
<translation>Según una estimación sin modelo, con estos precios una VRP no compensaría en ninguna zona.</translation>
</message>
<message>
<source>By an estimate with no model, spend first on {0}: a {1} would save about {2}.</source>
<translation>Según una estimación sin modelo, invierta primero en {0}: una {1} ahorraría unos {2}.</translation>
</message>
<message>
<source>{0} The budget pays for {1}, at {2}.</source>
<translation>{0} El presupuesto cubre {1}, por {2}.</translation>
</message>
<message>
<source>in the budget</source>
<translation>en el presupuesto</translation>
</message>
<message>
<source>Where to spend first (estimates)</source>
<translation>Dónde invertir primero (estimaciones)</translation>
</message>
<message>
<source>Work</source>
<translation>Obra</translation>
</message>
<message>
<source>These are estimates, made with no model: each zone falls as one until its critical point has {0}. Each inlet gets a PRV. Fires, bursts and tall buildings are not checked: plan a scheme before you build.</source>
<translation>Son estimaciones hechas sin modelo: cada zona baja a la vez hasta que su punto crítico tiene {0}. Cada entrada recibe una VRP. No se comprueban incendios, roturas ni edificios altos: planifique una actuación antes de construir.</translation>
</message>
<message>
<source>Prices that were not given are placeholders in kroner.</source>
<translation>Los precios no indicados son provisionales y en coronas.</translation>
</message>
<message>
<source>Give both the cost of water and a PRV's price to see whether they pay.</source>
<translation>Indique el coste del agua y el precio de una VRP para ver si son rentables.</translation>
</message>
<message>
<source>The scheme promised {0:,.0f m³/day}: {1}.</source>
<translation>El plan preveía {0:,.0f m³/day}: {1}.</translation>
</message>
<message>
<source>{0} was short for {1:,.0f} of {2:,.0f} h.</source>
<translation>A {0} le faltó presión {1:,.0f} de {2:,.0f} h.</translation>
</message>
<message>
<source>What</source>
<translation>Qué</translation>
</message>
<message>
<source>Promised</source>
<translation>Previsto</translation>
</message>
<message>
<source>Achieved</source>
<translation>Logrado</translation>
</message>
<message>
<source>Hours short</source>
<translation>Horas insuficientes</translation>
</message>
<message>
<source>Promised and achieved</source>
<translation>Previsto y logrado</translation>
</message>
<message>
<source>Pressures are the day's means since the change. An outlet's is that of the first junction behind its PRV. To have a place checked, name its logger as it is named here.</source>
<translation>Las presiones son las medias diarias desde el cambio. La de una salida es la del primer nudo tras su VRP. Para comprobar un lugar, nombre su registrador como figura aquí.</translation>
</message>
<message>
<source>its final programme</source>
<translation>su programa definitivo</translation>
</message>
<message>
<source>its programme, but never below {0}</source>
<translation>su programa, pero nunca por debajo de {0}</translation>
</message>
<message>
<source>Do all this on one day: a part of it alone would break the service rule.</source>
<translation>Haga todo esto en un día: una parte sola incumpliría la regla de servicio.</translation>
</message>
<message>
<source>This stage BREAKS the service rule.</source>
<translation>Esta etapa INCUMPLE la regla de servicio.</translation>
</message>
<message>
<source>In stage 0, fit each drive at today's speed, and each booster switched off. Later, start the boosters before you lower anything, and set the drives with the PRVs. On the way back, stop the boosters last.</source>
<translation>En la etapa 0, instale cada variador a la velocidad actual, y cada grupo de presión apagado. Después, arranque los grupos antes de bajar nada, y ajuste los variadores junto con las VRP. Al volver atrás, pare los grupos en último lugar.</translation>
</message>
<message>
<source>Stage {0}</source>
<translation>Etapa {0}</translation>
</message>
<message>
<source>Fit the loggers, the meters, and the new PRVs with their bypass open. Send the letters.</source>
<translation>Instale los registradores, los contadores y las VRP nuevas con el bypass abierto. Envíe las cartas.</translation>
</message>
<message>
<source>Every stage</source>
<translation>Todas las etapas</translation>
</message>
<message>
<source>Flush first, then shut the valves, and then set the PRVs. Hold the stage for {0} days. Write a weekday's lowest and highest reading under the range that EPANET expects.</source>
<translation>Primero purgue, luego cierre las válvulas y después ajuste las VRP. Mantenga la etapa {0} días. Anote la lectura mínima y la máxima de un día laborable bajo el rango que prevé EPANET.</translation>
</message>
<message>
<source>The way back</source>
<translation>La vuelta atrás</translation>
</message>
<message>
<source>Go back a stage if a logger reads over {0} below its range, or if customers complain. Set the PRVs as they were, and open that stage's valves in the reverse order.</source>
<translation>Retroceda una etapa si un registrador marca más de {0} por debajo de su rango, o si hay quejas de clientes. Deje las VRP como estaban, y abra las válvulas de esa etapa en orden inverso.</translation>
</message>
<message>
<source>Stage</source>
<translation>Etapa</translation>
</message>
<message>
<source>Valves to shut</source>
<translation>Válvulas que cerrar</translation>
</message>
<message>
<source>PRVs and pumps to set</source>
<translation>VRP y bombas que ajustar</translation>
</message>
<message>
<source>PRVs to set</source>
<translation>VRP que ajustar</translation>
</message>
<message>
<source>Night flow of the whole network</source>
<translation>Caudal nocturno de toda la red</translation>
</message>
<message>
<source>The stages</source>
<translation>Las etapas</translation>
</message>
<message>
<source>Commissioning: settings and readings</source>
<translation>Puesta en servicio: consignas y lecturas</translation>
</message>
<message>
<source>Commissioning: settings</source>
<translation>Puesta en servicio: consignas</translation>
</message>
<message>
<source>Commissioning: readings</source>
<translation>Puesta en servicio: lecturas</translation>
</message>
<message>
<source>First</source>
<translation>Primero</translation>
</message>
<message>
<source>Signature</source>
<translation>Firma</translation>
</message>
<message>
<source>switched off</source>
<translation>apagado</translation>
</message>
<message>
<source>bypass open</source>
<translation>bypass abierto</translation>
</message>
<message>
<source>no change</source>
<translation>sin cambio</translation>
</message>
<message>
<source>Set {0}</source>
<translation>Ajuste {0}</translation>
</message>
<message>
<source>Logger {0}</source>
<translation>Registrador {0}</translation>
</message>
<message>
<source>Flow at {0}</source>
<translation>Caudal en {0}</translation>
</message>
<message>
<source>flush pipes {0}</source>
<translation>purgue las tuberías {0}</translation>
</message>
<message>
<source>flush pipe {0}</source>
<translation>purgue la tubería {0}</translation>
</message>
<message>
<source>shut sites {0}</source>
<translation>cierre los puntos {0}</translation>
</message>
<message>
<source>shut site {0}</source>
<translation>cierre el punto {0}</translation>
</message>
<message>
<source>put on standby, and shut its bypass</source>
<translation>póngala en reserva, y cierre su bypass</translation>
</message>
<message>
<source>start its timer: {0}</source>
<translation>active su temporizador: {0}</translation>
</message>
<message>
<source>Site</source>
<translation>Punto</translation>
</message>
<message>
<source>Do</source>
<translation>Hacer</translation>
</message>
<message>
<source>Take at least</source>
<translation>Tarde al menos</translation>
</message>
<message>
<source>Valves to shut, in this order</source>
<translation>Válvulas que cerrar, en este orden</translation>
</message>
<message>
<source>Commissioning</source>
<translation>Puesta en servicio</translation>
</message>
<message>
<source>The work pack has the forms of each zone, and a map of its pipes to flush.</source>
<translation>El dosier de obra tiene los formularios de cada zona, y un mapa de sus tuberías que purgar.</translation>
</message>
<message>
<source>The work pack has a map of the pipes to flush, with their numbers.</source>
<translation>El dosier de obra tiene un mapa de las tuberías que purgar, con sus números.</translation>
</message>
<message>
<source>No least time: even at once, the surge is only {0}.</source>
<translation>Sin tiempo mínimo: aun de forma brusca, el golpe de ariete es solo de {0}.</translation>
</message>
<message>
<source>Set its ramps to at least {0} s. In a power cut it stops at once, and the surge could be {1}.</source>
<translation>Ajuste sus rampas a {0} s como mínimo. En un corte de luz se para de golpe, y el golpe de ariete podría ser de {1}.</translation>
</message>
<message>
<source>Take at least {0} s to shut it. At once, the surge could be {1}.</source>
<translation>Tarde al menos {0} s en cerrarla. De forma brusca, el golpe de ariete podría ser de {1}.</translation>
</message>
<message>
<source>Each switch must take at least {0} s. At once, the surge could be {1}.</source>
<translation>Cada cambio debe durar al menos {0} s. De forma brusca, el golpe de ariete podría ser de {1}.</translation>
</message>
<message>
<source>starting or stopping it</source>
<translation>arrancarla o pararla</translation>
</message>
<message>
<source>shutting it</source>
<translation>su cierre</translation>
</message>
<message>
<source>each switch of its timer</source>
<translation>cada cambio de su temporizador</translation>
</message>
<message>
<source>A gate valve stops the flow in its last turns, so spend that time on those.</source>
<translation>Una válvula de compuerta corta el caudal en sus últimas vueltas, así que dedique ese tiempo a ellas.</translation>
</message>
<message>
<source>any</source>
<translation>cualquiera</translation>
</message>
<message>
<source>Manoeuvre</source>
<translation>Maniobra</translation>
</message>
<message>
<source>Change of flow ({L/s})</source>
<translation>Cambio de caudal ({L/s})</translation>
</message>
<message>
<source>Column of water</source>
<translation>Columna de agua</translation>
</message>
<message>
<source>Surge if sudden ({m})</source>
<translation>Golpe de ariete si es brusco ({m})</translation>
</message>
<message>
<source>Least time (s)</source>
<translation>Tiempo mínimo (s)</translation>
</message>
<message>
<source>Surges</source>
<translation>Golpes de ariete</translation>
</message>
<message>
<source>A valve that changes its flow evenly over the least time keeps the surge within {0:g m}. This is a screen by the formulas of Joukowsky and Michaud, for iron pipes and one valve at a time.</source>
<translation>Una válvula que cambia su caudal de modo uniforme durante el tiempo mínimo mantiene el golpe de ariete dentro de {0:g m}. Es una estimación con las fórmulas de Joukowsky y Michaud, para tuberías de fundición y una válvula cada vez.</translation>
</message>
<message>
<source>A pump's least time is the ramp of its drive. No ramp helps in a power cut.</source>
<translation>El tiempo mínimo de una bomba es la rampa de su variador. Ninguna rampa sirve en un corte de luz.</translation>
</message>
<message>
<source>These are the slowest {0}. The work pack has them all.</source>
<translation>Estas son las {0} más lentas. El dosier de obra las tiene todas.</translation>
</message>
<message>
<source>The fitted model leaks {0:,.0f m³/day}, {1:.1f}% of its outflow.</source>
<translation>El modelo ajustado pierde {0:,.0f m³/day}, el {1:.1f}% del caudal suministrado.</translation>
</message>
<message>
<source>N1 is {0:.2f} ± {1:.2f}.</source>
<translation>N1 es {0:.2f} ± {1:.2f}.</translation>
</message>
<message>
<source>N1 was not fitted, and is {0:g}.</source>
<translation>N1 no se ajustó, y es {0:g}.</translation>
</message>
<message>
<source>It agrees with {0} of {1}.</source>
<translation>Concuerda con {0} de {1}.</translation>
</message>
<message>
<source>sensor</source>
<translation>sensor</translation>
</message>
<message>
<source>sensors</source>
<translation>sensores</translation>
</message>
<message>
<source>Do not rely on that figure: leakage cannot be told from demand in {0}.</source>
<translation>No se fíe de esa cifra: las fugas no se distinguen de la demanda en {0}.</translation>
</message>
<message>
<source>Hydrant tests that it does not reproduce: {0}.</source>
<translation>Ensayos de hidrantes que no reproduce: {0}.</translation>
</message>
<message>
<source>The model is too far off to design on.</source>
<translation>El modelo se aleja demasiado para diseñar con él.</translation>
</message>
<message>
<source>Leakage by metered area</source>
<translation>Fugas por área medida</translation>
</message>
<message>
<source>Rests on</source>
<translation>Se basa en</translation>
</message>
<message>
<source>Demand ({m³/day})</source>
<translation>Demanda ({m³/day})</translation>
</message>
<message>
<source>The range is that of the meters' scatter alone, at 95%. A meter that reads wrong, or a wrong night use, adds to it. Within an area, leakage is spread by pipe length and pressure.</source>
<translation>El margen es solo el de la dispersión de los contadores, al 95%. Un contador que mida mal, o un consumo nocturno erróneo, lo aumenta. Dentro de un área, las fugas se reparten según la longitud de tubería y la presión.</translation>
</message>
<message>
<source>Measured against modelled</source>
<translation>Medido frente a modelado</translation>
</message>
<message>
<source>NO</source>
<translation>NO</translation>
</message>
<message>
<source>Sensor</source>
<translation>Sensor</translation>
</message>
<message>
<source>Measures</source>
<translation>Mide</translation>
</message>
<message>
<source>Agrees</source>
<translation>Concuerda</translation>
</message>
<message>
<source>Error</source>
<translation>Error</translation>
</message>
<message>
<source>Limit</source>
<translation>Límite</translation>
</message>
<message>
<source>The error is the root mean square over the hours of the mean day. Where pumps follow tanks, it is that of the day's mean. The fit follows the inflows, so it is the pressures that test the model.</source>
<translation>El error es la media cuadrática sobre las horas del día medio. Donde las bombas siguen a los depósitos, es el de la media del día. El ajuste sigue a los caudales de entrada, así que son las presiones las que ponen a prueba el modelo.</translation>
</message>
<message>
<source>These are the {0} that fit worst. The table of the fit has every sensor's hours.</source>
<translation>Estos son los {0} que peor se ajustan. La tabla del ajuste tiene las horas de todos los sensores.</translation>
</message>
<message>
<source>{0}, at {1}</source>
<translation>{0}, en {1}</translation>
</message>
<message>
<source>Itemised cost</source>
<translation>Coste desglosado</translation>
</message>
<message>
<source>Link, at node</source>
<translation>Línea, en el nudo</translation>
</message>
<message>
<source>To pay for</source>
<translation>Conceptos</translation>
</message>
<message>
<source>Size</source>
<translation>Tamaño</translation>
</message>
<message>
<source>{0:g}% speed</source>
<translation>velocidad del {0:g}%</translation>
</message>
<message>
<source>{0} at {1}</source>
<translation>{0} con {1}</translation>
</message>
<message>
<source>outlet from {0} to {1}</source>
<translation>salida de {0} a {1}</translation>
</message>
<message>
<source>speed from {0:g}% to {1:g}%</source>
<translation>velocidad del {0:g}% al {1:g}%</translation>
</message>
<message>
<source>hold {0} at junction {1}</source>
<translation>mantener {0} en el nudo {1}</translation>
</message>
<message>
<source>{0} all day</source>
<translation>{0} todo el día</translation>
</message>
<message>
<source>in a fire {0}</source>
<translation>en un incendio {0}</translation>
</message>
<message>
<source>by its pattern, up to {0}</source>
<translation>según su patrón, hasta {0}</translation>
</message>
<message>
<source>inlet {0}; outlet {1}</source>
<translation>entrada {0}; salida {1}</translation>
</message>
<message>
<source>high side {0}; low side {1}</source>
<translation>lado alto {0}; lado bajo {1}</translation>
</message>
<message>
<source>{0}, {1}, at its end {2}</source>
<translation>{0}, {1}, en su extremo {2}</translation>
</message>
<message>
<source>Pump</source>
<translation>Bomba</translation>
</message>
<message>
<source>Duty at full speed</source>
<translation>Punto de trabajo a plena velocidad</translation>
</message>
<message>
<source>Bypass</source>
<translation>Baipás</translation>
</message>
<message>
<source>With a check valve, in the pipe's own bore. It feeds the customers when the power is off.</source>
<translation>Con válvula de retención, del mismo diámetro que la tubería. Abastece a los abonados cuando no hay corriente.</translation>
</message>
<message>
<source>Flow today</source>
<translation>Caudal actual</translation>
</message>
<message>
<source>Pressures</source>
<translation>Presiones</translation>
</message>
<message>
<source>Programme today</source>
<translation>Programa actual</translation>
</message>
<message>
<source>go to {0}</source>
<translation>ir a {0}</translation>
</message>
<message>
<source>needs a bypass for reverse flow</source>
<translation>necesita un baipás para el flujo inverso</translation>
</message>
<message>
<source>junction {0}; expect no less than {1}</source>
<translation>nudo {0}; se esperan al menos {1}</translation>
</message>
<message>
<source>Surge</source>
<translation>Golpe de ariete</translation>
</message>
<message>
<source>None: every junction keeps a second way.</source>
<translation>Ninguno: cada nudo conserva un segundo camino.</translation>
</message>
<message>
<source>Every valve in {0}. With one of them shut, closing this one cuts off up to {1}.</source>
<translation>Todas las válvulas de {0}. Con una de ellas cerrada, cerrar esta deja sin agua hasta {1}.</translation>
</message>
<message>
<source>{0}, from {1} to {2}</source>
<translation>{0}, de {1} a {2}</translation>
</message>
<message>
<source>At {0}, with no PRV lowered yet, expect: {1}. If one falls much further, open it and look for a shut valve.</source>
<translation>A las {0}, sin haber bajado aún ninguna VRP, espere: {1}. Si alguna cae mucho más, ábrala y busque una válvula cerrada.</translation>
</message>
<message>
<source>Must be found open</source>
<translation>Deben encontrarse abiertas</translation>
</message>
<message>
<source>Trial shut</source>
<translation>Cierre de prueba</translation>
</message>
<message>
<source>Fit it in stage 0, and check its reading against the flow above.</source>
<translation>Instálelo en la etapa 0, y compare su lectura con el caudal de arriba.</translation>
</message>
<message>
<source>Stage {0}. Open it briefly now and then, to keep it free and its water fresh.</source>
<translation>Etapa {0}. Ábrala un momento de vez en cuando, para que no se agarrote y su agua se renueve.</translation>
</message>
<message>
<source>Lower it in stages {0} to {1}.</source>
<translation>Bájela en las etapas {0} a {1}.</translation>
</message>
<message>
<source>Mean pressure in the window, before</source>
<translation>Presión media en la franja, antes</translation>
</message>
<message>
<source>Mean pressure in the window, after</source>
<translation>Presión media en la franja, después</translation>
</message>
<message>
<source>Kind of area</source>
<translation>Tipo de área</translation>
</message>
<message>
<source>fixed-outlet</source>
<translation>de salida fija</translation>
</message>
<message>
<source>no valve of its own</source>
<translation>sin válvula propia</translation>
</message>
<message>
<source>Mean pressure reduction</source>
<translation>Reducción media de presión</translation>
</message>
<message>
<source>Needs joint control</source>
<translation>Necesita control conjunto</translation>
</message>
<message>
<source>Leakage before</source>
<translation>Fugas antes</translation>
</message>
<message>
<source>Inlets, after</source>
<translation>Entradas, después</translation>
</message>
<message>
<source>Lowest pressure of the run, after</source>
<translation>Presión mínima de la simulación, después</translation>
</message>
<message>
<source>Highest pressure of the run, after</source>
<translation>Presión máxima de la simulación, después</translation>
</message>
<message>
<source>{0} (standby)</source>
<translation>{0} (de reserva)</translation>
</message>
<message>
<source>{0} PRV</source>
<translation>{0} VRP</translation>
</message>
<message>
<source>{0} PRVs</source>
<translation>{0} VRP</translation>
</message>
<message>
<source>drives</source>
<translation>variadores</translation>
</message>
<message>
<source>{0} on standby</source>
<translation>{0} en reserva</translation>
</message>
<message>
<source>{0} metered</source>
<translation>{0} con contador</translation>
</message>
<message>
<source>{0} to shut</source>
<translation>{0} que cerrar</translation>
</message>
<message>
<source>{0}: {1} short</source>
<translation>{0}: faltan {1}</translation>
</message>
<message>
<source>nothing in the zone: {0} to spare</source>
<translation>nada en la zona: sobran {0}</translation>
</message>
<message>
<source>{0} (inside {1})</source>
<translation>{0} (dentro de {1})</translation>
</message>
<message>
<source>Total</source>
<translation>Total</translation>
</message>
<message>
<source>What binds</source>
<translation>Qué limita</translation>
</message>
<message>
<source>Saves ({m³/day})</source>
<translation>Ahorra ({m³/day})</translation>
</message>
<message>
<source>Zone by zone</source>
<translation>Zona por zona</translation>
</message>
<message>
<source>What binds is the limit that keeps a zone's pressure from being lowered further.</source>
<translation>Lo que limita es el límite que impide bajar más la presión de una zona.</translation>
</message>
<message>
<source>Each row has what EPANET saves once that zone is added to those above it. A valve between two zones is paid for by the first. Verify the design again if you build only some of them.</source>
<translation>Cada fila da lo que ahorra EPANET al añadir esa zona a las de arriba. Una válvula entre dos zonas la paga la primera. Verifique de nuevo el diseño si solo construye algunas.</translation>
</message>
<message>
<source>Its place in the table of zones</source>
<translation>Su puesto en la tabla de zonas</translation>
</message>
<message>
<source>The zone that it lies inside</source>
<translation>La zona dentro de la que está</translation>
</message>
<message>
<source>Saving that it adds to the zones before it</source>
<translation>Ahorro que añade a las zonas anteriores</translation>
</message>
<message>
<source>years</source>
<translation>años</translation>
</message>
<message>
<source>Metered area</source>
<translation>Área medida</translation>
</message>
<message>
<source>Its uncertainty, at 95%</source>
<translation>Su incertidumbre, al 95%</translation>
</message>
<message>
<source>What was changed or is suspected</source>
<translation>Qué se cambió o se sospecha</translation>
</message>
<message>
<source>Least likely value, at 95%</source>
<translation>Menor valor probable, al 95%</translation>
</message>
<message>
<source>Greatest likely value, at 95%</source>
<translation>Mayor valor probable, al 95%</translation>
</message>
<message>
<source>Pipes changed</source>
<translation>Tuberías cambiadas</translation>
</message>
<message>
<source>Its number among the places to visit</source>
<translation>Su número entre los lugares que visitar</translation>
</message>
<message>
<source>Its likely neighbours</source>
<translation>Sus vecinas probables</translation>
</message>
<message>
<source>Remark</source>
<translation>Observación</translation>
</message>
<message>
<source>Its link, node or zone</source>
<translation>Su línea, nodo o zona</translation>
</message>
<message>
<source>Measured mean</source>
<translation>Media medida</translation>
</message>
<message>
<source>Modelled mean</source>
<translation>Media modelada</translation>
</message>
<message>
<source>Measured from {0:02d}:00</source>
<translation>Medido desde las {0:02d}:00</translation>
</message>
<message>
<source>Modelled from {0:02d}:00</source>
<translation>Modelado desde las {0:02d}:00</translation>
</message>
<message>
<source>By which the logger reads high</source>
<translation>Cuánto marca de más el registrador</translation>
</message>
<message>
<source>Its error when it is left out of the fit</source>
<translation>Su error cuando queda fuera del ajuste</translation>
</message>
<message>
<source>Meets the service rule</source>
<translation>Cumple la regla de servicio</translation>
</message>
<message>
<source>Devices that regulate or close</source>
<translation>Dispositivos que regulan o cierran</translation>
</message>
<message>
<source>Those who lose over 10 m</source>
<translation>Los que pierden más de 10 m</translation>
</message>
<message>
<source>Those who lose over 20 m</source>
<translation>Los que pierden más de 20 m</translation>
</message>
<message>
<source>Demand that it leaves dry beyond today</source>
<translation>Demanda que deja sin agua, además de la de hoy</translation>
</message>
<message>
<source>Group</source>
<translation>Grupo</translation>
</message>
<message>
<source>Rank</source>
<translation>Puesto</translation>
</message>
<message>
<source>Pressure lost: {0}.</source>
<translation>Presión perdida: {0}.</translation>
</message>
<message>
<source>Change in the window</source>
<translation>Cambio en la franja</translation>
</message>
<message>
<source>Lowest of the run, before</source>
<translation>Mínima de la simulación, antes</translation>
</message>
<message>
<source>Lowest of the run, after</source>
<translation>Mínima de la simulación, después</translation>
</message>
<message>
<source>Below the required pressure at some time</source>
<translation>Por debajo de la presión requerida en algún momento</translation>
</message>
<message>
<source>Time below the required pressure, before</source>
<translation>Tiempo por debajo de la presión requerida, antes</translation>
</message>
<message>
<source>h/day</source>
<translation>h/día</translation>
</message>
<message>
<source>Time below the required pressure, after</source>
<translation>Tiempo por debajo de la presión requerida, después</translation>
</message>
<message>
<source>Greatest loss of pressure, if it has demand</source>
<translation>Mayor pérdida de presión, si tiene demanda</translation>
</message>
<message>
<source>How it breaks the service rule</source>
<translation>Cómo incumple la regla de servicio</translation>
</message>
<message>
<source>By how much, at worst</source>
<translation>Por cuánto, en el peor caso</translation>
</message>
<message>
<source>When, at worst</source>
<translation>Cuándo, en el peor caso</translation>
</message>
<message>
<source>For how long</source>
<translation>Durante cuánto tiempo</translation>
</message>
<message>
<source>Demand not supplied, after</source>
<translation>Demanda no suministrada, después</translation>
</message>
<message>
<source>A flushing point: its water gets much older</source>
<translation>Punto de purga: su agua envejece mucho más</translation>
</message>
<message>
<source>Mean pressure from {0:02d}:00, before</source>
<translation>Presión media desde las {0:02d}:00, antes</translation>
</message>
<message>
<source>Average zone pressure, before</source>
<translation>Presión media de la zona, antes</translation>
</message>
<message>
<source>Average zone pressure, after</source>
<translation>Presión media de la zona, después</translation>
</message>
<message>
<source>Highest pressure at any junction, before</source>
<translation>Presión máxima en cualquier nudo, antes</translation>
</message>
<message>
<source>Highest pressure at any junction, after</source>
<translation>Presión máxima en cualquier nudo, después</translation>
</message>
<message>
<source>Critical point, after</source>
<translation>Punto crítico, después</translation>
</message>
<message>
<source>Unavoidable losses, before</source>
<translation>Pérdidas inevitables, antes</translation>
</message>
<message>
<source>Unavoidable losses, after</source>
<translation>Pérdidas inevitables, después</translation>
</message>
<message>
<source>Leakage index ILI, before</source>
<translation>Índice de fugas ILI, antes</translation>
</message>
<message>
<source>Leakage index ILI, after</source>
<translation>Índice de fugas ILI, después</translation>
</message>
<message>
<source>Its inlets and sources</source>
<translation>Sus entradas y fuentes</translation>
</message>
<message>
<source>Addresses, or else junctions with demand</source>
<translation>Domicilios, o si no, nudos con demanda</translation>
</message>
<message>
<source>The height at which its pressure counts</source>
<translation>Altura a la que cuenta su presión</translation>
</message>
<message>
<source>Highest of the run, before</source>
<translation>Máxima de la simulación, antes</translation>
</message>
<message>
<source>Highest of the run, after</source>
<translation>Máxima de la simulación, después</translation>
</message>
<message>
<source>Greatest loss of pressure</source>
<translation>Mayor pérdida de presión</translation>
</message>
<message>
<source>Its worst burst, of those that leave it in supply today</source>
<translation>Su peor rotura, de las que hoy le dejan con suministro</translation>
</message>
<message>
<source>Pressure in that burst today</source>
<translation>Presión en esa rotura hoy</translation>
</message>
<message>
<source>Pressure in that burst with the design</source>
<translation>Presión en esa rotura con el diseño</translation>
</message>
<message>
<source>Sensitive</source>
<translation>Sensible</translation>
</message>
<message>
<source>Needs a letter</source>
<translation>Necesita una carta</translation>
</message>
<message>
<source>The zone that loses most</source>
<translation>La zona que más pierde</translation>
</message>
<message>
<source>Demand dry today</source>
<translation>Demanda sin agua hoy</translation>
</message>
<message>
<source>Demand dry with the design</source>
<translation>Demanda sin agua con el diseño</translation>
</message>
<message>
<source>Junctions dry today</source>
<translation>Nudos sin agua hoy</translation>
</message>
<message>
<source>Junctions dry with the design</source>
<translation>Nudos sin agua con el diseño</translation>
</message>
<message>
<source>Past the limit on outages</source>
<translation>Supera el límite de cortes</translation>
</message>
<message>
<source>Standby PRVs that open by themselves</source>
<translation>VRP de reserva que se abren solas</translation>
</message>
<message>
<source>Boundary valves to open, in this order</source>
<translation>Válvulas frontera que abrir, en este orden</translation>
</message>
<message>
<source>Demand dry once they are open</source>
<translation>Demanda sin agua una vez abiertas</translation>
</message>
<message>
<source>Junctions dry once they are open</source>
<translation>Nudos sin agua una vez abiertas</translation>
</message>
<message>
<source>The zone's highest pressure once they are open</source>
<translation>Presión máxima de la zona una vez abiertas</translation>
</message>
<message>
<source>Links shut off with it</source>
<translation>Líneas que se aíslan con ella</translation>
</message>
<message>
<source>Needs a bypass for reverse flow</source>
<translation>Necesita baipás para el flujo inverso</translation>
</message>
<message>
<source>Settings in short</source>
<translation>Resumen de consignas</translation>
</message>
<message>
<source>Bearing</source>
<translation>Rumbo</translation>
</message>
<message>
<source>The zones that need it</source>
<translation>Las zonas que lo necesitan</translation>
</message>
<message>
<source>a service pressure of {0:g m}</source>
<translation>una presión de servicio de {0:g m}</translation>
</message>
<message>
<source>a fire flow of {0:g L/s}</source>
<translation>un caudal de incendio de {0:g L/s}</translation>
</message>
<message>
<source>an assumed leakage of {0:g}%</source>
<translation>unas fugas supuestas del {0:g}%</translation>
</message>
<message>
<source>the model's own leakage</source>
<translation>las fugas del propio modelo</translation>
</message>
<message>
<source>The devices were designed for {0}, but this check uses {1}.</source>
<translation>Los dispositivos se diseñaron para {0}, pero esta verificación usa {1}.</translation>
</message>
<message>
<source>The check found {0} and {1}.</source>
<translation>La comprobación encontró {0} y {1}.</translation>
</message>
<message>
<source>error</source>
<translation>error</translation>
</message>
<message>
<source>errors</source>
<translation>errores</translation>
</message>
<message>
<source>warning</source>
<translation>aviso</translation>
</message>
<message>
<source>warnings</source>
<translation>avisos</translation>
</message>
<message>
<source>Built {0}; {1} and {2} remain.</source>
<translation>Se construyeron {0}; quedan {1} y {2}.</translation>
</message>
<message>
<source>Severity</source>
<translation>Gravedad</translation>
</message>
<message>
<source>Node or link</source>
<translation>Nodo o línea</translation>
</message>
<message>
<source>Feature ID in your layer</source>
<translation>ID del objeto en su capa</translation>
</message>
<message>
<source>Problem</source>
<translation>Problema</translation>
</message>
<message>
<source>Remedy</source>
<translation>Solución</translation>
</message>
<message>
<source>m, or m³/day</source>
<translation>m, o m³/día</translation>
</message>
<message>
<source>Lowest hourly pressure</source>
<translation>Presión horaria mínima</translation>
</message>
<message>
<source>Time below the required pressure</source>
<translation>Tiempo por debajo de la presión requerida</translation>
</message>
<message>
<source>Time logged</source>
<translation>Tiempo registrado</translation>
</message>
<message>
<source>Least hourly flow</source>
<translation>Caudal horario mínimo</translation>
</message>
<message>
<source>Night pressure</source>
<translation>Presión nocturna</translation>
</message>
<message>
<source>Within a likely burst</source>
<translation>Durante una rotura probable</translation>
</message>
<message>
<source>Demand from {0:02d}:00</source>
<translation>Demanda desde las {0:02d}:00</translation>
</message>
<message>
<source>times the mean</source>
<translation>veces la media</translation>
</message>
<message>
<source>Night flow, the median</source>
<translation>Caudal nocturno, mediana</translation>
</message>
<message>
<source>Nights measured</source>
<translation>Noches medidas</translation>
</message>
<message>
<source>Mean inflow</source>
<translation>Entrada media</translation>
</message>
<message>
<source>Night leakage</source>
<translation>Fugas nocturnas</translation>
</message>
<message>
<source>Night-day factor</source>
<translation>Factor noche-día</translation>
</message>
<message>
<source>Unavoidable losses, UARL</source>
<translation>Pérdidas inevitables, UARL</translation>
</message>
<message>
<source>Infrastructure leakage index, ILI</source>
<translation>Índice de fugas estructural, ILI</translation>
</message>
<message>
<source>Leakage that can be saved</source>
<translation>Fugas que pueden ahorrarse</translation>
</message>
<message>
<source>Start of the last</source>
<translation>Inicio de la última</translation>
</message>
<message>
<source>Its flow</source>
<translation>Su caudal</translation>
</message>
<message>
<source>It still runs</source>
<translation>Sigue activa</translation>
</message>
<message>
<source>Readings left out</source>
<translation>Lecturas omitidas</translation>
</message>
<message>
<source>Night flow before the change</source>
<translation>Caudal nocturno antes del cambio</translation>
</message>
<message>
<source>Night flow after it</source>
<translation>Caudal nocturno después</translation>
</message>
<message>
<source>Date of the change</source>
<translation>Fecha del cambio</translation>
</message>
<message>
<source>The saving is beyond its uncertainty</source>
<translation>El ahorro supera su incertidumbre</translation>
</message>
<message>
<source>Untouched zones that stood for the season</source>
<translation>Zonas sin cambios que representaron la estación</translation>
</message>
<message>
<source>Estimate: saved by a fixed PRV</source>
<translation>Estimación: ahorro con una VRP fija</translation>
</message>
<message>
<source>Its cost</source>
<translation>Su coste</translation>
</message>
<message>
<source>Its payback</source>
<translation>Su plazo de recuperación</translation>
</message>
<message>
<source>Estimate: saved with a controller</source>
<translation>Estimación: ahorro con un controlador</translation>
</message>
<message>
<source>The more valuable of the two</source>
<translation>La más valiosa de las dos</translation>
</message>
<message>
<source>Estimate: its net present value</source>
<translation>Estimación: su valor actual neto</translation>
</message>
<message>
<source>Fits the budget</source>
<translation>Cabe en el presupuesto</translation>
</message>
<message>
<source>What the budget pays for</source>
<translation>Lo que cubre el presupuesto</translation>
</message>
<message>
<source>Energy</source>
<translation>Energía</translation>
</message>
<message>
<source>The zones</source>
<translation>Las zonas</translation>
</message>
<message>
<source>Inside zone</source>
<translation>Dentro de la zona</translation>
</message>
<message>
<source>Pages</source>
<translation>Páginas</translation>
</message>
<message>
<source>The sites</source>
<translation>Los emplazamientos</translation>
</message>
<message>
<source>Coordinates</source>
<translation>Coordenadas</translation>
</message>
<message>
<source>{0}, which must be at the same stage, or the readings will differ.</source>
<translation>{0}, que debe estar en la misma etapa, o las lecturas serán otras.</translation>
</message>
<message>
<source>Zones inside it</source>
<translation>Zonas en su interior</translation>
</message>
<message>
<source>Stages</source>
<translation>Etapas</translation>
</message>
<message>
<source>They are numbered for the whole design. Those left out have no work in this zone.</source>
<translation>Se numeran para todo el diseño. Las que faltan no tienen trabajo en esta zona.</translation>
</message>
<message>
<source>{0}. It is built with zone {1}, and this zone needs it too.</source>
<translation>{0}. Se construye con la zona {1}, y esta zona también lo necesita.</translation>
</message>
<message>
<source>Before stage</source>
<translation>Antes de la etapa</translation>
</message>
<message>
<source>Pipes to flush, in this order</source>
<translation>Tuberías que purgar, en este orden</translation>
</message>
<message>
<source>The critical point of zone {0}.</source>
<translation>El punto crítico de la zona {0}.</translation>
</message>
<message>
<source>{0} It steers {1}, and needs a lasting link to it.</source>
<translation>{0} Gobierna {1}, y necesita un enlace permanente con ella.</translation>
</message>
<message>
<source>Purpose</source>
<translation>Finalidad</translation>
</message>
<message>
<source>Pressure today</source>
<translation>Presión hoy</translation>
</message>
<message>
<source>With the design</source>
<translation>Con el diseño</translation>
</message>
<message>
<source>Survey the height of its sensor. Log every 15 minutes, from stage 0 on.</source>
<translation>Mida la cota de su sensor. Registre cada 15 minutos, desde la etapa 0.</translation>
</message>
<message>
<source>Logger at junction {0}</source>
<translation>Registrador en el nudo {0}</translation>
</message>
<message>
<source>Zone {0}: if a main bursts</source>
<translation>Zona {0}: si se rompe una tubería</translation>
</message>
<message>
<source>Recommendation</source>
<translation>Recomendación</translation>
</message>
<message>
<source>This pack is a draft. Build nothing from it.</source>
<translation>Este dosier es un borrador. No construya nada con él.</translation>
</message>
<message>
<source>The fire flow is available at {0:,} of {1}, and the mean potential is {2:.1f m} with fixed outlets and {3:.1f m} with modulated valves.</source>
<translation>El caudal de incendio está disponible en {0:,} de {1}, y el potencial medio es de {2:.1f m} con salidas fijas y de {3:.1f m} con válvulas moduladas.</translation>
</message>
<message>
<source>May discolour</source>
<translation>Puede enturbiar el agua</translation>
</message>
<message>
<source>Least drop</source>
<translation>Caída mínima</translation>
</message>
<message>
<source>Greatest drop</source>
<translation>Caída máxima</translation>
</message>
<message>
<source>Needs a low-flow bypass</source>
<translation>Necesita un baipás para caudales bajos</translation>
</message>
<message>
<source>Needs two stages</source>
<translation>Necesita dos etapas</translation>
</message>
<message>
<source>Fails open, or to full speed</source>
<translation>Falla abierta, o a plena velocidad</translation>
</message>
<message>
<source>Fails shut, or stops</source>
<translation>Falla cerrada, o se para</translation>
</message>
<message>
<source>Water age at a closure, before</source>
<translation>Edad del agua en un cierre, antes</translation>
</message>
<message>
<source>Water age at a closure, after</source>
<translation>Edad del agua en un cierre, después</translation>
</message>
<message>
<source>A standby PRV's greatest flow after a burst</source>
<translation>Caudal máximo de una VRP de reserva tras una rotura</translation>
</message>
<message>
<source>Least time to shut or switch it, against surges</source>
<translation>Tiempo mínimo de cierre o de cambio, contra el golpe de ariete</translation>
</message>
<message>
<source>A pump's least lift</source>
<translation>Altura mínima de una bomba</translation>
</message>
<message>
<source>A pump's greatest lift</source>
<translation>Altura máxima de una bomba</translation>
</message>
<message>
<source>A pump's least speed</source>
<translation>Velocidad mínima de una bomba</translation>
</message>
<message>
<source>A pump's greatest speed</source>
<translation>Velocidad máxima de una bomba</translation>
</message>
<message>
<source>What to measure</source>
<translation>Qué medir</translation>
</message>
<message>
<source>hydrant test</source>
<translation>ensayo de hidrante</translation>
</message>
<message>
<source>Flow to draw in the test</source>
<translation>Caudal que extraer en el ensayo</translation>
</message>
<message>
<source>Doubt about the limiting pressures without it, at 95%</source>
<translation>Duda sobre las presiones limitantes sin él, al 95%</translation>
</message>
<message>
<source>That doubt with it</source>
<translation>Esa duda con él</translation>
</message>
<message>
<source>A clock time, a flow in L/s, or a name</source>
<translation>Una hora, un caudal en L/s o un nombre</translation>
</message>
<message>
<source>A pump's speed</source>
<translation>Velocidad de una bomba</translation>
</message>
<message>
<source>Weight in the modularity</source>
<translation>Peso en la modularidad</translation>
</message>
<message>
<source>module</source>
<translation>módulo</translation>
</message>
<message>
<source>modules</source>
<translation>módulos</translation>
</message>
<message>
<source>{0} and {1}, with a modularity of {2:.3f}.</source>
<translation>{0} y {1}, con una modularidad de {2:.3f}.</translation>
</message>
<message>
<source>Fit each drive at today's speed, and each booster switched off.</source>
<translation>Instale cada variador a la velocidad actual, y cada grupo de presión apagado.</translation>
</message>
<message>
<source>Pipes to flush first</source>
<translation>Tuberías que purgar antes</translation>
</message>
<message>
<source>What to do</source>
<translation>Qué hacer</translation>
</message>
<message>
<source>Readings to expect</source>
<translation>Lecturas esperadas</translation>
</message>
<message>
<source>Hold it for</source>
<translation>Mantener durante</translation>
</message>
<message>
<source>Most pressure lost in this stage</source>
<translation>Mayor presión perdida en esta etapa</translation>
</message>
<message>
<source>Leakage saved so far</source>
<translation>Fugas ahorradas hasta aquí</translation>
</message>
<message>
<source>Put {0} on standby, and shut the bypass.</source>
<translation>Ponga {0} en reserva, y cierre el bypass.</translation>
</message>
<message>
<source>Shut slowly, in this order: {0}.</source>
<translation>Cierre despacio, en este orden: {0}.</translation>
</message>
<message>
<source>night flow of the whole network {0}</source>
<translation>caudal nocturno de toda la red {0}</translation>
</message>
<message>
<source>Raise the PRVs to stage {0}.</source>
<translation>Suba las VRP a la etapa {0}.</translation>
</message>
<message>
<source>Open each new PRV's bypass, and put the others back to today's setting.</source>
<translation>Abra el bypass de cada VRP nueva, y devuelva las demás a su consigna actual.</translation>
</message>
<message>
<source>Set the drives as in stage {0}.</source>
<translation>Ajuste los variadores como en la etapa {0}.</translation>
</message>
<message>
<source>Put the pumps back to today's speed.</source>
<translation>Devuelva las bombas a su velocidad actual.</translation>
</message>
<message>
<source>Stop the boosters.</source>
<translation>Pare los grupos de presión.</translation>
</message>
<message>
<source>Open the valves in the reverse order.</source>
<translation>Abra las válvulas en orden inverso.</translation>
</message>
<message>
<source>Sheet</source>
<translation>Hoja</translation>
</message>
<message>
<source>Subject</source>
<translation>Asunto</translation>
</message>
<message>
<source>Text</source>
<translation>Texto</translation>
</message>
<message>
<source>Title</source>
<translation>Título</translation>
</message>
<message>
<source>Kind of sheet</source>
<translation>Tipo de hoja</translation>
</message>
<message>
<source>The zone whose part it is in</source>
<translation>La zona en cuya parte está</translation>
</message>
<message>
<source>Line</source>
<translation>Renglón</translation>
</message>
<message>
<source>No.</source>
<translation>N.º</translation>
</message>
<message>
<source>Random seed</source>
<translation>Semilla aleatoria</translation>
</message>
<message>
<source>The same seed gives the same result.</source>
<translation>La misma semilla da el mismo resultado.</translation>
</message>
<message>
<source>Effort</source>
<translation>Esfuerzo</translation>
</message>
<message>
<source>0.3, 1 or 4 times the normal work at most.</source>
<translation>Como mucho 0.3, 1 o 4 veces el trabajo normal.</translation>
</message>
<message>
<source>Quick</source>
<translation>Rápido</translation>
</message>
<message>
<source>Normal</source>
<translation>Normal</translation>
</message>
<message>
<source>Thorough</source>
<translation>A fondo</translation>
</message>
<message>
<source>Threads</source>
<translation>Hilos</translation>
</message>
<message>
<source>0 suits the machine. The result does not depend on it.</source>
<translation>0 se adapta al equipo. El resultado no depende de ello.</translation>
</message>
<message>
<source>The effort must be above zero, not {0:g}.</source>
<translation>El esfuerzo debe ser mayor que cero, no {0:g}.</translation>
</message>
<message>
<source>Assign leakage</source>
<translation>Asignar fugas</translation>
</message>
<message>
<source>water, calibrate, emitter, losses, background</source>
<translation>agua, calibrar, emisor, pérdidas, fugas de fondo</translation>
</message>
<message>
<source>Gives the model background leakage, as emitters, calibrated with EPANET to a share of the daily outflow or to a daily volume, overall or per zone. Or give the coefficient yourself.
The model's own emitters and pipe leakage count towards the target. If its emitters alone exceed the target they are scaled down, with a warning.</source>
<translation>Da al modelo fugas de fondo, como emisores, calibradas con EPANET a un porcentaje de la salida diaria o a un volumen diario, en total o por zona. También puede indicar usted el coeficiente.
Los emisores y las fugas en tuberías del propio modelo cuentan para el objetivo. Si sus emisores ya lo superan, se reducen, con un aviso.</translation>
</message>
<message>
<source>Leakage (% of the daily outflow)</source>
<translation>Fugas (% de la salida diaria)</translation>
</message>
<message>
<source>Outflow is supplied demand plus leakage.</source>
<translation>La salida es la demanda suministrada más las fugas.</translation>
</message>
<message>
<source>Or leakage (m³/day)</source>
<translation>O fugas (m³/día)</translation>
</message>
<message>
<source>Used in place of the share.</source>
<translation>Se usa en lugar del porcentaje.</translation>
</message>
<message>
<source>Pressure exponent</source>
<translation>Exponente de presión</translation>
</message>
<message>
<source>Empty: the model's own if it has emitters, or else {0:g}.</source>
<translation>Vacío: el del modelo si tiene emisores, y si no {0:g}.</translation>
</message>
<message>
<source>Spread</source>
<translation>Reparto</translation>
</message>
<message>
<source>By pipe length, lumped at junctions</source>
<translation>Por longitud de tubería, concentrado en los nudos</translation>
</message>
<message>
<source>One coefficient for every junction</source>
<translation>Un mismo coeficiente para todos los nudos</translation>
</message>
<message>
<source>Leakage is coefficient × length × pressure^exponent, or coefficient × pressure^exponent.</source>
<translation>La fuga es coeficiente × longitud × presión^exponente, o coeficiente × presión^exponente.</translation>
</message>
<message>
<source>Take the leakage out of the demands</source>
<translation>Restar las fugas de las demandas</translation>
</message>
<message>
<source>For a model that was scaled to the water produced. Each pressure zone's daily inflow then stays.</source>
<translation>Para un modelo escalado al agua producida. Así se mantiene la entrada diaria de cada zona de presión.</translation>
</message>
<message>
<source>Coefficient (L/s at 1 m, per km or junction)</source>
<translation>Coeficiente (L/s a 1 m, por km o por nudo)</translation>
</message>
<message>
<source>Added as it is, with no calibration.</source>
<translation>Se añade tal cual, sin calibrar.</translation>
</message>
<message>
<source>Discard the model's own leakage</source>
<translation>Descartar las fugas propias del modelo</translation>
</message>
<message>
<source>Removes its emitters and pipe leakage first.</source>
<translation>Quita antes sus emisores y sus fugas en tuberías.</translation>
</message>
<message>
<source>Meet the share in each zone</source>
<translation>Cumplir el porcentaje en cada zona</translation>
</message>
<message>
<source>Otherwise it is met by the network as a whole.</source>
<translation>Si no, lo cumple la red en conjunto.</translation>
</message>
<message>
<source>Zone field of the nodes</source>
<translation>Campo de zona de los nodos</translation>
</message>
<message>
<source>Empty: the field 'zone', or else the nodes' tags.</source>
<translation>Vacío: el campo 'zone', o si no las etiquetas de los nudos.</translation>
</message>
<message>
<source>Leakage of zones (%)</source>
<translation>Fugas de las zonas (%)</translation>
</message>
<message>
<source>Share (%)</source>
<translation>Porcentaje (%)</translation>
</message>
<message>
<source>The other zones get the share or volume above.</source>
<translation>Las demás zonas reciben el porcentaje o el volumen de arriba.</translation>
</message>
<message>
<source>Leakage of zones (m³/day)</source>
<translation>Fugas de las zonas (m³/día)</translation>
</message>
<message>
<source>Volume (m³/day)</source>
<translation>Volumen (m³/día)</translation>
</message>
<message>
<source>From night flows, for example.</source>
<translation>A partir de caudales nocturnos, por ejemplo.</translation>
</message>
<message>
<source>Model with leakage</source>
<translation>Modelo con fugas</translation>
</message>
<message>
<source>Diameter field</source>
<translation>Campo de diámetro</translation>
</message>
<message>
<source>Length field</source>
<translation>Campo de longitud</translation>
</message>
<message>
<source>Roughness field</source>
<translation>Campo de rugosidad</translation>
</message>
<message>
<source>Material field</source>
<translation>Campo de material</translation>
</message>
<message>
<source>Elevation field of the junctions</source>
<translation>Campo de cota de los nudos</translation>
</message>
<message>
<source>Demand field of the junctions</source>
<translation>Campo de demanda de los nudos</translation>
</message>
<message>
<source>Head field of the reservoirs</source>
<translation>Campo de altura total de los embalses</translation>
</message>
<message>
<source>Demand field of the customers</source>
<translation>Campo de demanda de los abonados</translation>
</message>
<message>
<source>Units, as in EPANET</source>
<translation>Unidades, como en EPANET</translation>
</message>
<message>
<source>The flow unit decides the rest: m and mm, or feet and inches.</source>
<translation>La unidad de caudal decide el resto: m y mm, o pies y pulgadas.</translation>
</message>
<message>
<source>Unit of diameters</source>
<translation>Unidad de los diámetros</translation>
</message>
<message>
<source>Asked for unless they are plainly in mm.</source>
<translation>Se pregunta, salvo que estén claramente en mm.</translation>
</message>
<message>
<source>Unit of lengths</source>
<translation>Unidad de las longitudes</translation>
</message>
<message>
<source>Worked out from the drawing. 'measure' ignores the field.</source>
<translation>Se deduce del dibujo. 'measure' ignora el campo y las mide.</translation>
</message>
<message>
<source>Unit of elevations</source>
<translation>Unidad de las cotas</translation>
</message>
<message>
<source>Also of heads, tanks, Z and the elevation model.</source>
<translation>También de alturas, depósitos, Z y el modelo de elevaciones.</translation>
</message>
<message>
<source>Unit of demands</source>
<translation>Unidad de las demandas</translation>
</message>
<message>
<source>Of the junctions' and the customers' fields.</source>
<translation>De los campos de nudos y abonados.</translation>
</message>
<message>
<source>Map unit</source>
<translation>Unidad del mapa</translation>
</message>
<message>
<source>For layers with no coordinate system.</source>
<translation>Para capas sin sistema de coordenadas.</translation>
</message>
<message>
<source>Hazen-Williams, Darcy-Weisbach or Chezy-Manning.</source>
<translation>Hazen-Williams, Darcy-Weisbach o Chezy-Manning.</translation>
</message>
<message>
<source>Build network</source>
<translation>Construir red</translation>
</message>
<message>
<source>water, gis, snap, topology, import, gusnet, wntr, qgisred, qepanet, qwater, dem</source>
<translation>agua, sig, ajustar, topología, importar, mde</translation>
</message>
<message>
<source>Turns the layers that you have into the nodes and links that the other tools take.
Only the pipes are needed. It knows the layers of Gusnet, WNTR, QGISRed, QEPANET, ImportEpanetInpFiles and QWater, and otherwise matches common field names. It snaps ends, makes missing junctions, splits pipes at tees, and turns point pumps and valves into links. Pipes that only cross stay apart.
The log has every guess, and the problems layer every change. If a unit is in doubt, it asks.</source>
<translation>Convierte las capas que usted tiene en los nodos y las líneas que usan las demás herramientas.
Solo hacen falta las tuberías. Reconoce las capas de Gusnet, WNTR, QGISRed, QEPANET, ImportEpanetInpFiles y QWater, y si no busca nombres de campo habituales. Ajusta los extremos, crea los nudos que faltan, parte las tuberías en las tes y convierte en líneas las bombas y válvulas puntuales. Las tuberías que solo se cruzan siguen separadas.
El registro recoge cada suposición, y la capa de problemas cada cambio. Si una unidad es dudosa, la pregunta.</translation>
</message>
<message>
<source>Pipes</source>
<translation>Tuberías</translation>
</message>
<message>
<source>Lines, joined by their end-node fields or as they are drawn.</source>
<translation>Líneas, unidas por sus campos de nodos extremos o tal como están dibujadas.</translation>
</message>
<message>
<source>Points. Those that are missing are made.</source>
<translation>Puntos. Los que faltan se crean.</translation>
</message>
<message>
<source>Reservoirs and other sources</source>
<translation>Embalses y otras fuentes</translation>
</message>
<message>
<source>Points, each with its head.</source>
<translation>Puntos, cada uno con su altura total.</translation>
</message>
<message>
<source>Points, each with its levels and diameter.</source>
<translation>Puntos, cada uno con sus niveles y su diámetro.</translation>
</message>
<message>
<source>Lines or points.</source>
<translation>Líneas o puntos.</translation>
</message>
<message>
<source>Valves</source>
<translation>Válvulas</translation>
</message>
<message>
<source>Lines or points. One with no type, such as PRV, is an isolation valve.</source>
<translation>Líneas o puntos. La que no tiene un tipo, como PRV, es una válvula de corte.</translation>
</message>
<message>
<source>Snapping tolerance (m)</source>
<translation>Tolerancia de ajuste (m)</translation>
</message>
<message>
<source>Ends and points this close are joined.</source>
<translation>Los extremos y puntos a esta distancia o menos se unen.</translation>
</message>
<message>
<source>Elevation model</source>
<translation>Modelo de elevaciones</translation>
</message>
<message>
<source>For the nodes that have no elevation in a field or as Z.</source>
<translation>Para los nodos que no tienen cota en un campo ni como Z.</translation>
</message>
<message>
<source>Total demand (L/s)</source>
<translation>Demanda total (L/s)</translation>
</message>
<message>
<source>The day's mean. What the layers lack of it is shared among the customers, or spread by length.</source>
<translation>La media del día. Lo que de ella falta en las capas se reparte entre los abonados, o por longitud.</translation>
</message>
<message>
<source>Points. Each one's demand goes to the nearer end of the nearest pipe.</source>
<translation>Puntos. La demanda de cada uno va al extremo más cercano de la tubería más cercana.</translation>
</message>
<message>
<source>Level of the sources (m above the ground)</source>
<translation>Nivel de las fuentes (m sobre el terreno)</translation>
</message>
<message>
<source>For a reservoir with no head.</source>
<translation>Para un embalse sin altura total.</translation>
</message>
<message>
<source>Supplies patterns, curves, controls and options. Give it to the other tools too.</source>
<translation>Aporta patrones, curvas, controles y opciones. Déselo también a las demás herramientas.</translation>
</message>
<message>
<source>For layers that have none.</source>
<translation>Para las capas que no lo tienen.</translation>
</message>
<message>
<source>Work it out</source>
<translation>Deducir</translation>
</message>
<message>
<source>Empty: found by its name.</source>
<translation>Vacío: se busca por su nombre.</translation>
</message>
<message>
<source>Other fields</source>
<translation>Otros campos</translation>
</message>
<message>
<source>Field</source>
<translation>Campo</translation>
</message>
<message>
<source>Such as pipes.id or tanks.max_level. An empty field turns a guess off.</source>
<translation>Por ejemplo pipes.id o tanks.max_level. Un campo vacío anula una suposición.</translation>
</message>
<message>
<source>Meanings of types and states</source>
<translation>Significados de tipos y estados</translation>
</message>
<message>
<source>Meaning</source>
<translation>Significado</translation>
</message>
<message>
<source>For values that are not understood, such as REG or state=0: PRV, PSV, FCV, CV, isolation, air valve, open, closed or abandoned.</source>
<translation>Para valores que no se entienden, como REG o state=0: PRV, PSV, FCV, CV, isolation, air valve, open, closed o abandoned.</translation>
</message>
<message>
<source>Roughness by material</source>
<translation>Rugosidad por material</translation>
</message>
<message>
<source>Material</source>
<translation>Material</translation>
</message>
<message>
<source>For pipes with none. Common materials have a built-in value.</source>
<translation>Para las tuberías que no la tienen. Los materiales habituales traen un valor incorporado.</translation>
</message>
<message>
<source>Roughness of other pipes</source>
<translation>Rugosidad de las demás tuberías</translation>
</message>
<message>
<source>Empty: a C of 120, 0.5 mm, or an n of 0.013.</source>
<translation>Vacío: una C de 120, 0.5 mm, o una n de 0.013.</translation>
</message>
<message>
<source>Leave out the parts with no source</source>
<translation>Omitir las partes sin fuente</translation>
</message>
<message>
<source>They are listed in the problems.</source>
<translation>Aparecen en la capa de problemas.</translation>
</message>
<message>
<source>EPANET model</source>
<translation>Modelo de EPANET</translation>
</message>
<message>
<source>Calibrate model</source>
<translation>Calibrar modelo</translation>
</message>
<message>
<source>water, calibrate, logger, scada, meter, roughness, closed valve, hydrant test, leakage</source>
<translation>agua, calibrar, registrador, scada, contador, rugosidad, válvula cerrada, ensayo de hidrante, fugas</translation>
</message>
<message>
<source>Makes the model agree with your meters and pressure loggers.
It fits leakage and daily demand to the flows, and roughness and PRV settings to the pressures. It changes only what the data show, and names shut valves and faulty loggers as places to visit.
Head each column of flows with its link's id, or with the name of the zone whose net inflow it is. Give tank levels and reservoir heads among the pressures, and each zone's people or night use if you can.
The report judges the model on loggers and days that were left out. The calibrated model remembers what is still in doubt, and 'Plan a scheme' allows for that.</source>
<translation>Hace que el modelo concuerde con sus contadores y registradores de presión.
Ajusta las fugas y la demanda diaria a los caudales, y la rugosidad y las consignas de las VRP a las presiones. Solo cambia lo que muestran los datos, y señala las válvulas cerradas y los registradores defectuosos como lugares que visitar.
Titule cada columna de caudales con el id de su línea, o con el nombre de la zona cuya entrada neta es. Incluya los niveles de los depósitos y las alturas de los embalses entre las presiones, y, si puede, los habitantes o el consumo nocturno de cada zona.
El informe juzga el modelo con registradores y días que quedaron fuera. El modelo calibrado recuerda lo que sigue en duda, y 'Planificar actuaciones' lo tiene en cuenta.</translation>
</message>
<message>
<source>A column of times and one for each meter, or rows of a name, a time and a value.</source>
<translation>Una columna de horas y una por contador, o filas con un nombre, una hora y un valor.</translation>
</message>
<message>
<source>Pressures and tank levels, named as their loggers or as their nodes.</source>
<translation>Presiones y niveles de depósito, con el nombre de sus registradores o de sus nodos.</translation>
</message>
<message>
<source>Pressure loggers</source>
<translation>Registradores de presión</translation>
</message>
<message>
<source>Points, or rows with a 'node'. Each has a 'name', and may have its own 'elevation'.</source>
<translation>Puntos, o filas con un 'node'. Cada uno tiene un 'name', y puede tener su propia 'elevation'.</translation>
</message>
<message>
<source>Points, or rows with a 'node'. Each has a 'time', a 'flow', and the 'static' and 'residual' pressure.</source>
<translation>Puntos, o filas con un campo 'node'. Cada uno tiene 'time', 'flow' y las presiones 'static' y 'residual'.</translation>
</message>
<message>
<source>Field of the links that groups the pipes</source>
<translation>Campo de las líneas que agrupa las tuberías</translation>
</message>
<message>
<source>Each group's roughness changes as one. Empty: by material, age, bore and today's roughness.</source>
<translation>La rugosidad de cada grupo cambia a la vez. Vacío: por material, edad, diámetro y rugosidad actual.</translation>
</message>
<message>
<source>Night use of the whole network (L/s)</source>
<translation>Consumo nocturno de toda la red (L/s)</translation>
</message>
<message>
<source>For the zones whose facts do not give it.</source>
<translation>Para las zonas cuyos datos no lo indican.</translation>
</message>
<message>
<source>N1. Empty: fitted, if the data allow.</source>
<translation>N1. Vacío: se ajusta, si los datos lo permiten.</translation>
</message>
<message>
<source>Calibrated model</source>
<translation>Modelo calibrado</translation>
</message>
<message>
<source>Leakage (m³/day)</source>
<translation>Fugas (m³/día)</translation>
</message>
<message>
<source>Fit to design on</source>
<translation>Apto para diseñar</translation>
</message>
<message>
<source>Changes and places to visit</source>
<translation>Cambios y lugares que visitar</translation>
</message>
<message>
<source>Check network</source>
<translation>Comprobar red</translation>
</message>
<message>
<source>water, validate, errors, topology, quality</source>
<translation>agua, validar, errores, topología, calidad</translation>
</message>
<message>
<source>What is wrong with this network, where, and what do I do about it?
Give an EPANET model, or node and link layers, or both. It finds parts with no source, ends that nearly meet, duplicate or illegal ids, missing or absurd values, and lengths at odds with the drawing.
If none of those is an error, it runs EPANET and finds steps that do not converge and junctions that are already short of pressure.</source>
<translation>¿Qué le pasa a esta red, dónde, y qué hago al respecto?
Indique un modelo de EPANET, o capas de nodos y líneas, o ambos. Encuentra partes sin fuente, extremos que casi se tocan, identificadores duplicados o no válidos, valores ausentes o absurdos, y longitudes que no encajan con el dibujo.
Si nada de eso es un error, ejecuta EPANET y encuentra los pasos que no convergen y los nudos a los que ya les falta presión.</translation>
</message>
<message>
<source>Near miss (m)</source>
<translation>Casi unión (m)</translation>
</message>
<message>
<source>A dead end this close to another pipe is reported.</source>
<translation>Se señala el extremo ciego que esté así de cerca de otra tubería.</translation>
</message>
<message>
<source>Communities</source>
<translation>Comunidades</translation>
</message>
<message>
<source>water, louvain, modularity, cuts, districts, partition</source>
<translation>agua, louvain, modularidad, cortes, sectores, partición</translation>
</message>
<message>
<source>Divides the network into connected modules with few links between them. The cuts in those links are candidate positions for valves and meters.
It maximises modularity with a refined Louvain method, as in the first stage of Denardi et al. (2024). Only the weight by pressure needs a simulation.</source>
<translation>Divide la red en módulos conexos con pocas líneas entre ellos. Los cortes en esas líneas son posiciones candidatas para válvulas y contadores.
Maximiza la modularidad con un método de Louvain refinado, como en la primera etapa de Denardi et al. (2024). Solo el peso por presión necesita una simulación.</translation>
</message>
<message>
<source>Resolution</source>
<translation>Resolución</translation>
</message>
<message>
<source>Higher gives more, smaller modules.</source>
<translation>Cuanto mayor, más módulos y más pequeños.</translation>
</message>
<message>
<source>Or number of modules</source>
<translation>O número de módulos</translation>
</message>
<message>
<source>Exactly this many. Empty or 0: by the resolution.</source>
<translation>Exactamente ese número. Vacío o 0: según la resolución.</translation>
</message>
<message>
<source>Link weight</source>
<translation>Peso de las líneas</translation>
</message>
<message>
<source>None</source>
<translation>Ninguno</translation>
</message>
<message>
<source>Cuts tend to fall in links of low weight.</source>
<translation>Los cortes tienden a caer en líneas de poco peso.</translation>
</message>
<message>
<source>Compare designs</source>
<translation>Comparar diseños</translation>
</message>
<message>
<source>water, prv, scheme, options, alternatives, compare, rank</source>
<translation>agua, vrp, plan, opciones, alternativas, comparar, clasificar</translation>
</message>
<message>
<source>Which of these designs should we take to the meeting? Give devices layers, your own among them, or the folders of design runs: pick a folder by its design.gpkg. Each is replayed by the same rule. One page shows their maps, their money, who loses pressure, the worst burst, fires, sources, and the days that each fails. A folder keeps its own prices, brings its addresses, and needs no network. Different networks or currencies are ranked apart.</source>
<translation>¿Cuál de estos diseños llevamos a la reunión? Indique capas de dispositivos, también las suyas, o carpetas de diseños: elija una carpeta por su design.gpkg. Cada uno se simula con la misma regla. Una página muestra sus mapas, su dinero, quién pierde presión, la peor rotura, incendios, fuentes y los días en que falla cada uno. Una carpeta conserva sus precios, aporta sus domicilios, y no necesita red. Las redes o monedas distintas se clasifican por separado.</translation>
</message>
<message>
<source>Designs</source>
<translation>Diseños</translation>
</message>
<message>
<source>Devices layers, or folders of design runs.</source>
<translation>Capas de dispositivos, o carpetas de diseños.</translation>
</message>
<message>
<source>Empty: the highest that any was designed for.</source>
<translation>Vacío: el mayor valor para el que se diseñó alguno.</translation>
</message>
<message>
<source>Service pressure (m)</source>
<translation>Presión de servicio (m)</translation>
</message>
<message>
<source>Fire flow (L/s)</source>
<translation>Caudal de incendio (L/s)</translation>
</message>
<message>
<source>Comparison</source>
<translation>Comparación</translation>
</message>
<message>
<source>Design DMAs</source>
<translation>Diseñar sectores</translation>
</message>
<message>
<source>water, dma, district metered areas, meters, closed valves, leakage, cost, pareto</source>
<translation>agua, sectorización, sectores hidrométricos, contadores, válvulas cerradas, fugas, coste</translation>
</message>
<message>
<source>Which cuts get a flow meter and which a closed valve, so that the district metered areas (DMAs) are cheap to meter, leak less, and leave nobody short?
Give the network, and cuts from 'Segmentation' or 'Valve segments'. Without cuts the tool draws its own around the closures that save most, at existing valves if it can. Sources always get a meter. Existing meters and closed links stay as they are.
Every figure comes from EPANET's run of the design file. It holds on other days, in fires and bursts, and with rougher pipes.
After Laucelli et al. (2017) and, for least cost, Sharma et al. (2022).</source>
<translation>¿Qué cortes llevan caudalímetro y cuáles una válvula cerrada, para que los sectores hidrométricos sean baratos de medir, pierdan menos y no dejen a nadie sin servicio?
Indique la red, y los cortes de 'Segmentación' o 'Segmentos entre válvulas'. Sin cortes, la herramienta traza los suyos en torno a los cierres que más ahorran, en válvulas existentes si puede. Las fuentes siempre llevan contador. Los contadores existentes y las líneas cerradas quedan como están.
Todas las cifras proceden de la simulación en EPANET del archivo de diseño. Se cumple en otros días, en incendios y roturas, y con tuberías más rugosas.
Según Laucelli et al. (2017) y, para el menor coste, Sharma et al. (2022).</translation>
</message>
<message>
<source>Cost of the new devices</source>
<translation>Coste de los dispositivos nuevos</translation>
</message>
<message>
<source>Supply lost (% of today's)</source>
<translation>Suministro perdido (% del actual)</translation>
</message>
<message>
<source>Designs evaluated</source>
<translation>Diseños evaluados</translation>
</message>
<message>
<source>Design PMAs</source>
<translation>Diseñar áreas de presión</translation>
</message>
<message>
<source>water, pma, pressure management areas, fire flow, prv, leakage, npv, pareto</source>
<translation>agua, áreas de gestión de presión, caudal de incendio, vrp, fugas, van</translation>
</message>
<message>
<source>Which pressure management areas (PMAs) save most for the money while every fire can still be fought, and what are they worth?
Each area has fixed-outlet PRVs, or flow-modulated ones that open in a fire, and its other border pipes are closed. Existing PRVs are reset at no cost. Give the output of 'Fire potential' to skip that work.
A modulated valve follows its own flow or a logger, and opens in a fire only as far as that makes it. The design holds on other days, in bursts, and with rougher pipes.
The chosen design is run in EPANET for the day and for a fire at every junction, and repaired until it holds.
After Rokstad (2021), who stops at an estimate. The report shows both.</source>
<translation>¿Qué áreas de gestión de presión ahorran más por su coste sin impedir la extinción de ningún incendio, y cuánto valen?
Cada área tiene VRP de salida fija, o moduladas por caudal que abren en un incendio, y sus demás tuberías de borde se cierran. Las VRP existentes se reajustan sin coste. Dé la salida de 'Potencial contra incendios' para ahorrar ese cálculo.
Una válvula modulada sigue su propio caudal o un registrador, y en un incendio solo se abre lo que eso le pide. El diseño se cumple en otros días, en roturas y con tuberías más rugosas.
El diseño elegido se simula en EPANET para el día y para un incendio en cada nudo, y se repara hasta que cumple.
Según Rokstad (2021), que se queda en una estimación. El informe muestra ambas cifras.</translation>
</message>
<message>
<source>Model with the design in a fire</source>
<translation>Modelo con el diseño en un incendio</translation>
</message>
<message>
<source>Estimated fronts by zone</source>
<translation>Frentes estimados por zona</translation>
</message>
<message>
<source>Example network</source>
<translation>Red de ejemplo</translation>
</message>
<message>
<source>water, sample, demo, town</source>
<translation>agua, muestra, demostración, ciudad</translation>
</message>
<message>
<source>Makes up a town to try the tools on: streets on hills, mains and loops, a reservoir, a borehole pump, a tank, isolation valves, named zones, addresses, a daily pattern and 20% leakage.
It is placed in UTM zone 30N (EPSG:32630), and is built for a service pressure of 20 m. It writes a price list to edit, and can also write two weeks of logger data, for 'Night flows' and 'Calibrate model'.</source>
<translation>Inventa una localidad para probar las herramientas: calles en colinas, arterias y mallas, un embalse, una bomba de pozo, un depósito, válvulas de corte, zonas con nombre, domicilios, un patrón diario y un 20% de fugas.
Se sitúa en el huso UTM 30N (EPSG:32630), y está pensada para una presión de servicio de 20 m. Escribe una lista de precios para editar, y también puede escribir dos semanas de datos de registradores, para 'Caudales nocturnos' y 'Calibrar modelo'.</translation>
</message>
<message>
<source>Number of junctions</source>
<translation>Número de nudos</translation>
</message>
<message>
<source>A junction serves about 13 homes.</source>
<translation>Un nudo abastece a unas 13 viviendas.</translation>
</message>
<message>
<source>Price list to edit</source>
<translation>Lista de precios para editar</translation>
</message>
<message>
<source>Logged flows</source>
<translation>Caudales registrados</translation>
</message>
<message>
<source>Logged pressures</source>
<translation>Presiones registradas</translation>
</message>
<message>
<source>Facts of each zone</source>
<translation>Datos de cada zona</translation>
</message>
<message>
<source>The town has {0}.</source>
<translation>La ciudad tiene {0}.</translation>
</message>
<message>
<source>Export EPANET model</source>
<translation>Exportar modelo de EPANET</translation>
</message>
<message>
<source>water, inp, save, write</source>
<translation>agua, inp, guardar, escribir</translation>
</message>
<message>
<source>Writes node and link layers as an .inp file.
Give the original file too, to keep its units, patterns, controls, rules and options. Layers alone are written in L/s, with a daily pattern.</source>
<translation>Escribe las capas de nodos y líneas como un archivo .inp.
Indique también el archivo original, para conservar sus unidades, patrones, controles, reglas y opciones. Las capas solas se escriben en L/s, con un patrón diario.</translation>
</message>
<message>
<source>Exported model</source>
<translation>Modelo exportado</translation>
</message>
<message>
<source>The model has {0}, in {1}.</source>
<translation>El modelo tiene {0}, en {1}.</translation>
</message>
<message>
<source>Fire potential</source>
<translation>Potencial contra incendios</translation>
</message>
<message>
<source>water, fire flow, hydrant, capacity, pressure reduction</source>
<translation>agua, caudal de incendio, hidrante, capacidad, reducción de presión</translation>
</message>
<message>
<source>Which junctions can deliver their fire flow today, and how far could the pressure in each link fall with every fire still served?
It tries a fire at each junction, and finds the paths that it needs. The static potential is for a PRV with one setting. The dynamic one is for a PRV that follows the flow and opens in a fire. Both are estimates: 'Design PMAs' takes them, and checks its designs in EPANET.
After Rokstad (2021).</source>
<translation>¿Qué nudos pueden dar hoy su caudal de incendio, y cuánto podría bajar la presión en cada línea sin dejar de atender ningún incendio?
Prueba un incendio en cada nudo, y busca las rutas que necesita. El potencial estático es para una VRP con una sola consigna. El dinámico es para una VRP que sigue al caudal y se abre en un incendio. Ambos son estimaciones: 'Diseñar áreas de presión' los toma, y comprueba sus diseños en EPANET.
Según Rokstad (2021).</translation>
</message>
<message>
<source>Pressure reduction potential</source>
<translation>Potencial de reducción de presión</translation>
</message>
<message>
<source>Fire capacity today</source>
<translation>Capacidad contra incendios actual</translation>
</message>
<message>
<source>Junctions that fail today</source>
<translation>Nudos que fallan hoy</translation>
</message>
<message>
<source>Import EPANET model</source>
<translation>Importar modelo de EPANET</translation>
</message>
<message>
<source>water, inp, open, read</source>
<translation>agua, inp, abrir, leer</translation>
</message>
<message>
<source>Turns an .inp file into a node layer and a link layer, in metric units, that you can edit.
Patterns, controls, rules and options stay in the file: give it to the other tools along with the layers. A model with no coordinates is laid out as a schematic.</source>
<translation>Convierte un archivo .inp en una capa de nodos y otra de líneas, en unidades métricas, que puede editar.
Los patrones, controles, reglas y opciones se quedan en el archivo: déselo a las demás herramientas junto con las capas. Un modelo sin coordenadas se dibuja como un esquema.</translation>
</message>
<message>
<source>Imported {0}.</source>
<translation>Se importaron {0}.</translation>
</message>
<message>
<source>Locate valves</source>
<translation>Ubicar válvulas</translation>
</message>
<message>
<source>water, prv, valve, leakage, pressure management, placement, pareto</source>
<translation>agua, vrp, válvula, fugas, gestión de presión, ubicación</translation>
</message>
<message>
<source>If you can afford so many pressure-reducing valves (PRVs), where do they go, how are they set through the day, and what does each one more buy?
Give an EPANET model, or node and link layers, or both. Any pipe can take a valve, and existing PRVs are reset at no cost. The front has a row for each count that saves more than the one before. The other outputs are of the row that saves most; 'Verify design' gives them for any other.
Every figure comes from EPANET's run of the design file. It holds on other days, in fires and bursts, and with rougher pipes.
After Creaco and Pezzinga (2018), whose two methods stand beside the default.</source>
<translation>Si puede pagar cierto número de válvulas reductoras de presión (VRP), ¿dónde van, qué consignas llevan a lo largo del día, y qué aporta cada una más?
Indique un modelo de EPANET, o capas de nodos y líneas, o ambos. Cualquier tubería admite una válvula, y las VRP existentes se reajustan sin coste. El frente tiene una fila por cada número que ahorra más que el anterior. Las demás salidas son de la fila que más ahorra; 'Verificar diseño' las da para cualquier otra.
Todas las cifras proceden de la simulación en EPANET del archivo de diseño. Se cumple en otros días, en incendios y roturas, y con tuberías más rugosas.
Según Creaco y Pezzinga (2018), cuyos dos métodos se ofrecen junto al predeterminado.</translation>
</message>
<message>
<source>One that stays shut all day counts too, and is reported as a closed isolation valve.</source>
<translation>La que queda cerrada todo el día también cuenta, y figura como válvula de corte cerrada.</translation>
</message>
<message>
<source>Screening, cut-sets and swaps</source>
<translation>Cribado, conjuntos de corte e intercambios</translation>
</message>
<message>
<source>The first finds valves that only work together, and suits large networks.</source>
<translation>El primero encuentra válvulas que solo funcionan juntas, y sirve para redes grandes.</translation>
</message>
<message>
<source>Needs a price list, which makes the front one of cost. Empty: no limit.</source>
<translation>Necesita una lista de precios, con la que el frente pasa a ser de coste. Vacío: sin límite.</translation>
</message>
<message>
<source>Close the model's isolation valves where water bypasses a PRV</source>
<translation>Cerrar las válvulas de corte del modelo donde el agua rodea una VRP</translation>
</message>
<message>
<source>At no cost. They are its throttle valves (TCVs) that no control acts on.</source>
<translation>Sin coste. Son sus válvulas de regulación (TCV) sobre las que no actúa ningún control.</translation>
</message>
<message>
<source>Other isolation valves that may be closed</source>
<translation>Otras válvulas de corte que se pueden cerrar</translation>
</message>
<message>
<source>Placed by their 'link' field, or snapped.</source>
<translation>Se sitúan por su campo 'link', o se ajustan.</translation>
</message>
<message>
<source>Keep valves off the mains between pumps and tanks</source>
<translation>No poner válvulas en las impulsiones entre bombas y depósitos</translation>
</message>
<message>
<source>A main is the path of least resistance from a pump to a tank.</source>
<translation>Una impulsión es la ruta de menor resistencia de una bomba a un depósito.</translation>
</message>
<message>
<source>Layouts evaluated</source>
<translation>Disposiciones evaluadas</translation>
</message>
<message>
<source>water, minimum night flow, mnf, logger, scada, meter, dma, burst, ili, leakage</source>
<translation>agua, caudal mínimo nocturno, registrador, scada, contador, sector, rotura, ili, fugas</translation>
</message>
<message>
<source>How much does each zone leak, and where should we start?
Give the logged inflow of each zone, as a CSV file or a spreadsheet. No model is needed. The least flow of each night, less what customers use then, is leakage. The zones are ranked by what can be saved, and a lasting rise is flagged as a likely burst.
With each zone's critical pressure, it estimates what a PRV would save, and ranks the zones by value. With the date of a change, it measures what that saved, and sets a scheme's promises against it. The table of days is ready for 'Plan a scheme'.</source>
<translation>¿Cuánto pierde cada zona, y por dónde empezamos?
Indique el caudal de entrada registrado de cada zona, en CSV o en hoja de cálculo. No hace falta modelo. El caudal mínimo de cada noche, menos lo que consumen entonces los abonados, son fugas. Las zonas se ordenan por lo que se puede ahorrar, y una subida duradera se señala como rotura probable.
Con la presión crítica de cada zona, estima lo que ahorraría una VRP, y ordena las zonas por valor. Con la fecha de un cambio, mide lo que ahorró, y lo compara con lo previsto en un plan. La tabla de días sirve para 'Planificar actuaciones'.</translation>
</message>
<message>
<source>A column of times and one for each zone, or rows of a name, a time and a value.</source>
<translation>Una columna de horas y una por zona, o filas con un nombre, una hora y un valor.</translation>
</message>
<message>
<source>Each zone's average pressure, named as its flow is. It turns the night's leakage into the day's.</source>
<translation>La presión media de cada zona, con el mismo nombre que su caudal. Convierte las fugas de la noche en las del día.</translation>
</message>
<message>
<source>Date of a change</source>
<translation>Fecha de un cambio</translation>
</message>
<message>
<source>The first day with the new scheme, to measure its saving.</source>
<translation>El primer día con el nuevo plan, para medir su ahorro.</translation>
</message>
<message>
<source>Folder of the scheme</source>
<translation>Carpeta del plan</translation>
</message>
<message>
<source>As a design tool wrote it, to check what it promised.</source>
<translation>Tal como la escribió una herramienta de diseño, para comprobar lo previsto.</translation>
</message>
<message>
<source>Budget</source>
<translation>Presupuesto</translation>
</message>
<message>
<source>Marks the zones whose PRVs it would pay for.</source>
<translation>Marca las zonas cuyas VRP cubriría.</translation>
</message>
<message>
<source>N1, for the night-day factor.</source>
<translation>N1, para el factor noche-día.</translation>
</message>
<message>
<source>Zone for the table of days</source>
<translation>Zona para la tabla de días</translation>
</message>
<message>
<source>Empty: all the zones together.</source>
<translation>Vacío: todas las zonas juntas.</translation>
</message>
<message>
<source>Zones</source>
<translation>Zonas</translation>
</message>
<message>
<source>Days</source>
<translation>Días</translation>
</message>
<message>
<source>Night settings</source>
<translation>Consignas nocturnas</translation>
</message>
<message>
<source>water, prv, valve, leakage, pressure management, schedule</source>
<translation>agua, vrp, válvula, fugas, gestión de presión, horario</translation>
</message>
<message>
<source>Where should pressure-reducing valves (PRVs) go, and how should they be set each hour of the night, to leak least while every customer keeps the service pressure?
Give an EPANET model, or node and link layers, or both. Devices may go in any pipe, or only at the points that you give, the source outlets and the existing PRVs. Outside the window the network runs as before.
Every figure comes from EPANET's run of the design file. It holds on other days, in fires and bursts, and with rougher pipes.
After Denardi et al. (2024), whose simulated annealing is the second method.</source>
<translation>¿Dónde deben ir las válvulas reductoras de presión (VRP), y qué consigna deben tener cada hora de la noche, para perder lo mínimo sin que ningún abonado pierda la presión de servicio?
Indique un modelo de EPANET, o capas de nodos y líneas, o ambos. Los dispositivos pueden ir en cualquier tubería, o solo en los puntos que indique, las salidas de las fuentes y las VRP existentes. Fuera de la franja la red funciona como antes.
Todas las cifras proceden de la simulación en EPANET del archivo de diseño. Se cumple en otros días, en incendios y roturas, y con tuberías más rugosas.
Según Denardi et al. (2024), cuyo recocido simulado es el segundo método.</translation>
</message>
<message>
<source>Leakage saved (% of the window's)</source>
<translation>Fugas ahorradas (% de las de la franja)</translation>
</message>
<message>
<source>Plan a scheme</source>
<translation>Planificar actuaciones</translation>
</message>
<message>
<source>water, prv, valve, leakage, pressure management, controller, scheme, cost</source>
<translation>agua, vrp, válvula, fugas, gestión de presiones, controlador, plan, coste</translation>
</message>
<message>
<source>What should we build, and does it pay?
Give an EPANET model, or node and link layers, or both. It chooses together where new pressure-reducing valves (PRVs) go, which existing ones are reset, which pipes are closed for good, and each PRV's size and controller. Nothing is shut by a timer.
The scheme holds on a busy, a quiet, an early and a late day, on your own days, and with tanks over a week. It keeps limits on sources, pumps, tanks, speeds and water age, and gets standby feeds to survive a burst. It holds with rougher pipes too: 'Calibrate model' lessens what that costs. It keeps the fire flow at every junction. Every figure comes from EPANET.
The default prices are placeholders in Norwegian kroner: enter the cost of water here, and your own prices under the advanced parameters.</source>
<translation>¿Qué debemos construir, y es rentable?
Indique un modelo de EPANET, o capas de nudos y líneas, o ambos. Elige a la vez dónde van las nuevas válvulas reductoras de presión (VRP), cuáles de las existentes se reajustan, qué tuberías se cierran para siempre, y el tamaño y el controlador de cada VRP. Ningún temporizador cierra nada.
El plan se cumple en un día de mucho consumo, uno de poco, uno adelantado y uno retrasado, en sus propios días y, con depósitos, durante una semana. Respeta los límites de fuentes, bombas, depósitos, velocidades y edad del agua, y recibe alimentaciones de reserva para resistir una rotura. También se cumple con tuberías más rugosas: 'Calibrar modelo' reduce lo que eso cuesta. Mantiene el caudal de incendio en todos los nudos. Todas las cifras proceden de EPANET.
Los precios predeterminados son orientativos y están en coronas noruegas: introduzca aquí el coste del agua, y sus propios precios en los parámetros avanzados.</translation>
</message>
<message>
<source>Sites</source>
<translation>Emplazamientos</translation>
</message>
<message>
<source>Where to measure</source>
<translation>Dónde medir</translation>
</message>
<message>
<source>Pressure zones</source>
<translation>Zonas de presión</translation>
</message>
<message>
<source>water, zones, existing, batch</source>
<translation>agua, zonas, pisos de presión, existentes, lotes</translation>
</message>
<message>
<source>Finds the zones that today's pumps, control valves and closed links enclose. It needs no simulation.
The zone's number goes into the fields 'module' and 'zone' of the links and nodes written. Give those layers to a design tool and set its candidate links to "module" = 2, or batch it over the zone polygons.</source>
<translation>Encuentra las zonas que delimitan las bombas, válvulas de control y líneas cerradas actuales. No necesita simulación.
El número de la zona va a los campos 'module' y 'zone' de las líneas y los nodos escritos. Dé esas capas a una herramienta de diseño y ponga "module" = 2 como líneas candidatas, o ejecútela por lotes sobre los polígonos de las zonas.</translation>
</message>
<message>
<source>Segmentation</source>
<translation>Segmentación</translation>
</message>
<message>
<source>water, dma, modularity, cuts, districts, partition, pareto</source>
<translation>agua, sectorización, modularidad, cortes, sectores, partición</translation>
</message>
<message>
<source>Where can the network be cut into modules of like size with the fewest cuts? The cuts lie at pipe ends, and are the places for the meters and closed valves of 'Design DMAs'.
Source outlets, pumps, control valves, closed links and existing meters are cuts already, and count. The front has the best modularity for each count, and the other outputs are of its last row.
After the first phase of Laucelli et al. (2017). Only the weight by leakage needs a simulation.</source>
<translation>¿Por dónde se puede cortar la red en módulos de tamaño parecido con el menor número de cortes? Los cortes están en los extremos de las tuberías, y son los lugares para los contadores y las válvulas cerradas de 'Diseñar sectores'.
Las salidas de las fuentes, bombas, válvulas de control, líneas cerradas y contadores existentes ya son cortes, y cuentan. El frente tiene la mejor modularidad para cada número, y las demás salidas son de su última fila.
Según la primera fase de Laucelli et al. (2017). Solo el peso por fugas necesita una simulación.</translation>
</message>
<message>
<source>Most cuts</source>
<translation>Máximo de cortes</translation>
</message>
<message>
<source>Empty or 0: as many as raise the modularity.</source>
<translation>Vacío o 0: tantos como aumenten la modularidad.</translation>
</message>
<message>
<source>Modules alike in</source>
<translation>Módulos parecidos en</translation>
</message>
<message>
<source>Number of links (no weight)</source>
<translation>Número de líneas (sin peso)</translation>
</message>
<message>
<source>What the modules should have in equal shares.</source>
<translation>Lo que los módulos deben tener a partes iguales.</translation>
</message>
<message>
<source>Nested</source>
<translation>Anidada</translation>
</message>
<message>
<source>Each row keeps the cuts of the one before, so that districts can be built in stages.</source>
<translation>Cada fila conserva los cortes de la anterior, para poder construir los sectores por fases.</translation>
</message>
<message>
<source>Cuts of every alternative</source>
<translation>Cortes de todas las alternativas</translation>
</message>
<message>
<source>Simulate</source>
<translation>Simular</translation>
</message>
<message>
<source>water, run, hydraulic, pressure, leakage, resilience</source>
<translation>agua, ejecutar, hidráulica, presión, fugas, resiliencia</translation>
</message>
<message>
<source>Runs the model in EPANET as it is, and gives pressures, flows, leakage, unsupplied demand and Todini's resilience index.
Junctions that are cut off from every source get no pressure. Emitters never feed the network.</source>
<translation>Simula el modelo en EPANET tal como está, y da presiones, caudales, fugas, demanda no suministrada y el índice de resiliencia de Todini.
Los nudos aislados de todas las fuentes no tienen presión. Los emisores nunca alimentan la red.</translation>
</message>
<message>
<source>Lowest pressures</source>
<translation>Presiones mínimas</translation>
</message>
<message>
<source>Flows</source>
<translation>Caudales</translation>
</message>
<message>
<source>Resilience index</source>
<translation>Índice de resiliencia</translation>
</message>
<message>
<source>Valve segments</source>
<translation>Segmentos entre válvulas</translation>
</message>
<message>
<source>water, dma, isolation, valves, existing, districts</source>
<translation>agua, sectorización, corte, válvulas, existentes, sectores</translation>
</message>
<message>
<source>Finds the segments between the isolation valves that are in the ground, and merges them into districts whose every border is such a valve. It needs no simulation.
Give the valves as points or as links. With neither, the model's throttle valves (TCVs) are taken. Give a number of modules or limits on their size; without those, the segments stay as they are.
After Sharma et al. (2022), who merge by hand.</source>
<translation>Encuentra los segmentos entre las válvulas de corte instaladas, y los agrupa en sectores cuyos bordes son todos esas válvulas. No necesita simulación.
Indique las válvulas como puntos o como líneas. Si no, se toman las válvulas de regulación (TCV) del modelo. Indique un número de módulos o límites de tamaño; sin ellos, los segmentos quedan como están.
Según Sharma et al. (2022), que agrupan a mano.</translation>
</message>
<message>
<source>Isolation valves</source>
<translation>Válvulas de corte</translation>
</message>
<message>
<source>Placed by their 'link' field, or snapped to the nearest pipe end.</source>
<translation>Se sitúan por su campo 'link', o se ajustan al extremo de tubería más cercano.</translation>
</message>
<message>
<source>Number of modules</source>
<translation>Número de módulos</translation>
</message>
<message>
<source>Exactly this many. Empty or 0: no target.</source>
<translation>Exactamente ese número. Vacío o 0: sin objetivo.</translation>
</message>
<message>
<source>Or least size</source>
<translation>O tamaño mínimo</translation>
</message>
<message>
<source>A module that cannot be brought within the limits is named.</source>
<translation>Se nombra el módulo que no se pueda dejar dentro de los límites.</translation>
</message>
<message>
<source>And greatest size</source>
<translation>Y tamaño máximo</translation>
</message>
<message>
<source>Empty: no limit.</source>
<translation>Vacío: sin límite.</translation>
</message>
<message>
<source>Size in</source>
<translation>Tamaño en</translation>
</message>
<message>
<source>Pipe length (m)</source>
<translation>Longitud de tubería (m)</translation>
</message>
<message>
<source>Base demand (L/s)</source>
<translation>Demanda base (L/s)</translation>
</message>
<message>
<source>The measure of the limits.</source>
<translation>La medida de los límites.</translation>
</message>
<message>
<source>Connections at each node</source>
<translation>Acometidas en cada nodo</translation>
</message>
<message>
<source>Empty: one at each junction with demand.</source>
<translation>Vacío: una en cada nudo con demanda.</translation>
</message>
<message>
<source>Links that are isolation valves</source>
<translation>Líneas que son válvulas de corte</translation>
</message>
<message>
<source>Such as "tag" = 'gate'.</source>
<translation>Por ejemplo "tag" = 'compuerta'.</translation>
</message>
<message>
<source>Verify design</source>
<translation>Verificar diseño</translation>
</message>
<message>
<source>water, prv, valve, leakage, check, replay, what if</source>
<translation>agua, vrp, válvula, fugas, comprobar, escenario</translation>
</message>
<message>
<source>Does this set of devices keep every customer supplied, and what does it save?
Give the network and a devices layer: the output of a design tool, its alternatives, or points that you drew or edited. A bare point is a PRV in the nearest pipe. Settings left empty are optimised.
A design that fails is still a result. The pressures layer and the report show which junctions and tanks fail, when and by how much. It is judged on other days, in fires and bursts, and with rougher pipes too.</source>
<translation>¿Mantiene este conjunto de dispositivos el suministro a todos los abonados, y cuánto ahorra?
Indique la red y una capa de dispositivos: la salida de una herramienta de diseño, sus alternativas, o puntos que usted haya dibujado o editado. Un punto sin datos es una VRP en la tubería más cercana. Las consignas vacías se optimizan.
Un diseño que falla sigue siendo un resultado. La capa de presiones y el informe muestran qué nudos y depósitos fallan, cuándo y por cuánto. También se juzga en otros días, en incendios y roturas, y con tuberías más rugosas.</translation>
</message>
<message>
<source>Fields, all optional: link, node, type, direction, setting or h00 to h23, from_hour and to_hour. A scheme has size, control, programme and logger. A pump's setting is its speed in %, and a booster needs duty_flow and duty_head.</source>
<translation>Campos, todos opcionales: link, node, type, direction, setting o de h00 a h23, from_hour y to_hour. Un plan tiene size, control, programme y logger. El setting de una bomba es su velocidad en %, y un grupo de presión necesita duty_flow y duty_head.</translation>
</message>
<message>
<source>Its number, if the layer holds several. Empty: the chosen one.</source>
<translation>Su número, si la capa tiene varias. Vacío: la elegida.</translation>
</message>
<message>
<source>Optimise all the settings afresh</source>
<translation>Optimizar de nuevo todas las consignas</translation>
</message>
<message>
<source>For devices merged from several zones that do not hold together.</source>
<translation>Para dispositivos reunidos de varias zonas que no funcionan juntos.</translation>
</message>
<message>
<source>Fails on other days, breaks a limit of operation, or saves nothing</source>
<translation>Falla otros días, incumple un límite de explotación o no ahorra nada</translation>
</message>
<message>
<source>{0} needs a node layer with the field {1}.</source>
<translation>{0} necesita una capa de nodos con el campo {1}.</translation>
</message>
<message>
<source>Reading the network</source>
<translation>Leyendo la red</translation>
</message>
<message>
<source>Give both the node layer and the link layer, or neither.</source>
<translation>Indique la capa de nodos y la de líneas, o ninguna de las dos.</translation>
</message>
<message>
<source>The network is that of the LAYERS, which were made with {0}. To use the network of {1}, clear them.</source>
<translation>La red es la de las CAPAS, que se hicieron con {0}. Para usar la red de {1}, quítelas.</translation>
</message>
<message>
<source>Untick 'Selected features only' for the nodes and the links. To design for a part of the network, give it as 'Area where devices may go' or 'Links where devices may go': the hydraulics need all of it.</source>
<translation>Desmarque 'Objetos seleccionados solamente' en los nodos y las líneas. Para diseñar una parte de la red, indíquela como área o como líneas donde pueden ir dispositivos: la hidráulica la necesita entera.</translation>
</message>
<message>
<source>The selection parts {0} from their links ({1}).</source>
<translation>La selección separa {0} de sus líneas ({1}).</translation>
</message>
<message>
<source>Only the selected features were read.</source>
<translation>Solo se leyeron los objetos seleccionados.</translation>
</message>
<message>
<source>Reading the layers</source>
<translation>Leyendo las capas</translation>
</message>
<message>
<source>The area layer {0} has no polygons.</source>
<translation>La capa de área {0} no tiene polígonos.</translation>
</message>
<message>
<source>MORE_SETTINGS is no longer a parameter. Give each setting by its own name.</source>
<translation>MORE_SETTINGS ya no es un parámetro. Indique cada ajuste por su nombre.</translation>
</message>
<message>
<source>A field of fire pressures needs a field of fire flows too.</source>
<translation>Un campo de presiones de incendio necesita también un campo de caudales de incendio.</translation>
</message>
<message>
<source>The node layer has no field {0}.</source>
<translation>La capa de nodos no tiene el campo {0}.</translation>
</message>
<message>
<source>x {0:.1f}, y {1:.1f}, as the model has them</source>
<translation>x {0:.1f}, y {1:.1f}, como figuran en el modelo</translation>
</message>
<message>
<source>latitude {0:.6f}, longitude {1:.6f}</source>
<translation>latitud {0:.6f}, longitud {1:.6f}</translation>
</message>
<message>
<source>EPANET models (*.inp *.INP)</source>
<translation>Modelos de EPANET (*.inp *.INP)</translation>
</message>
<message>
<source>All files (*.*)</source>
<translation>Todos los archivos (*.*)</translation>
</message>
<message>
<source>EPANET models (*.inp)</source>
<translation>Modelos de EPANET (*.inp)</translation>
</message>
<message>
<source>Report</source>
<translation>Informe</translation>
</message>
<message>
<source>HTML files (*.html)</source>
<translation>Archivos HTML (*.html)</translation>
</message>
<message>
<source>Folder with everything</source>
<translation>Carpeta con todo</translation>
</message>
<message>
<source>The layers, a QGIS project, the models, the report, the work pack and the parameters.</source>
<translation>Las capas, un proyecto de QGIS, los modelos, el informe, el dosier de obra y los parámetros.</translation>
</message>
<message>
<source>PDF files (*.pdf)</source>
<translation>Archivos PDF (*.pdf)</translation>
</message>
<message>
<source>An overview, and a sheet for each site.</source>
<translation>Una vista general, y una hoja por emplazamiento.</translation>
</message>
<message>
<source>The network, as an EPANET file</source>
<translation>La red, como archivo de EPANET</translation>
</message>
<message>
<source>Coordinate system of the model</source>
<translation>Sistema de coordenadas del modelo</translation>
</message>
<message>
<source>Designed for</source>
<translation>Diseñado para</translation>
</message>
<message>
<source>Main</source>
<translation>Principal</translation>
</message>
<message>
<source>Tank or pump</source>
<translation>Depósito o bomba</translation>
</message>
<message>
<source>By hour, before</source>
<translation>Por hora, antes</translation>
</message>
<message>
<source>forward</source>
<translation>directo</translation>
</message>
<message>
<source>reverse</source>
<translation>inverso</translation>
</message>
<message>
<source>reservoir</source>
<translation>embalse</translation>
</message>
<message>
<source>closed</source>
<translation>cerrada</translation>
</message>
<message>
<source>active</source>
<translation>activa</translation>
</message>
<message>
<source>By hour</source>
<translation>Por hora</translation>
</message>
<message>
<source>More</source>
<translation>Más</translation>
</message>
<message>
<source>Sheets of the work pack</source>
<translation>Hojas del dosier de obra</translation>
</message>
<message>
<source>Text of the work pack</source>
<translation>Texto del dosier de obra</translation>
</message>
<message>
<source>Numbers of the sites</source>
<translation>Números de los emplazamientos</translation>
</message>
<message>
<source>Links</source>
<translation>Líneas</translation>
</message>
<message>
<source>Nodes</source>
<translation>Nodos</translation>
</message>
<message>
<source>Critical points to log</source>
<translation>Puntos críticos a registrar</translation>
</message>
<message>
<source>Cannot write {0} to {1}: {2}</source>
<translation>No se puede escribir {0} en {1}: {2}</translation>
</message>
<message>
<source>it does not read back. Is the disk full?</source>
<translation>no se puede volver a leer. ¿Está lleno el disco?</translation>
</message>
<message>
<source>Tool</source>
<translation>Herramienta</translation>
</message>
<message>
<source>Parameters</source>
<translation>Parámetros</translation>
</message>
<message>
<source>Using {0}</source>
<translation>Usando {0}</translation>
</message>
<message>
<source>Writing the outputs</source>
<translation>Escribiendo las salidas</translation>
</message>
<message>
<source>Steps solved by EPANET: {0:,}</source>
<translation>Pasos resueltos por EPANET: {0:,}</translation>
</message>
<message>
<source>Laying out the work pack</source>
<translation>Componiendo el dosier de obra</translation>
</message>
<message>
<source>Open a Copy in the Modeler…</source>
<translation>Abrir una copia en el modelador…</translation>
</message>
<message>
<source>Cannot write {0}.</source>
<translation>No se puede escribir {0}.</translation>
</message>
<message>
<source>A copy was saved as {0}. Edit it under 'Models' in the toolbox.</source>
<translation>Se guardó una copia como {0}. Edítela en 'Modelos', en la caja de herramientas.</translation>
</message>
<message>
<source>Segment, make districts, set the night</source>
<translation>Segmentar, sectorizar y regular la noche</translation>
</message>
<message>
<source>Cuts the network into districts, chooses their meters and closed valves, and then sets valves at the meters for the night.
The night's saving comes on top of that of the districts. Its design file has both.</source>
<translation>Divide la red en sectores, elige sus contadores y válvulas cerradas, y después regula válvulas junto a los contadores para la noche.
El ahorro nocturno se suma al de los sectores. Su archivo de diseño contiene ambos.</translation>
</message>
<message>
<source>Districts from existing valves</source>
<translation>Sectores a partir de válvulas existentes</translation>
</message>
<message>
<source>Merges the segments between today's isolation valves into districts, and puts a meter or a closed valve at each border.</source>
<translation>Agrupa en sectores los segmentos entre las válvulas de corte actuales, y pone un contador o una válvula cerrada en cada borde.</translation>
</message>
<message>
<source>Fire potential, then areas</source>
<translation>Potencial contra incendios y áreas</translation>
</message>
<message>
<source>Maps today's fire capacity, and designs pressure management areas that keep it.</source>
<translation>Sitúa en el mapa la capacidad contra incendios actual, y diseña áreas de gestión de presión que la conservan.</translation>
</message>
<message>
<source>GIS layers to valve locations</source>
<translation>De capas SIG a ubicación de válvulas</translation>
</message>
<message>
<source>Builds a network from your layers, gives it leakage, and finds the best places for pressure-reducing valves.</source>
<translation>Construye una red a partir de sus capas, le asigna fugas, y busca los mejores lugares para válvulas reductoras de presión.</translation>
</message>
<message>
<source>GIS layers to a scheme</source>
<translation>De capas SIG a un plan de actuaciones</translation>
</message>
<message>
<source>Builds a network from your layers, gives it leakage, and plans a scheme that you can build.</source>
<translation>Construye una red a partir de sus capas, le asigna fugas y planifica actuaciones que se pueden construir.</translation>
</message>
<message>
<source>Measurements to a scheme</source>
<translation>De las mediciones a un plan</translation>
</message>
<message>
<source>Fits the model to your logged flows and pressures, and plans a scheme that holds on every day that was measured. Each column of flows must be the net inflow of a zone.</source>
<translation>Ajusta el modelo a sus caudales y presiones registrados, y planifica actuaciones que se cumplen en cada día medido. Cada columna de caudales debe ser la entrada neta de una zona.</translation>
</message>
<message>
<source>Models</source>
<translation>Modelos</translation>
</message>
<message>
<source>To change it, right-click it and open a copy in the modeler.</source>
<translation>Para cambiarlo, haga clic con el botón derecho y abra una copia en el modelador.</translation>
</message>
<message>
<source>A run into {0} was cut short. What the folder held before it was put back.</source>
<translation>Una ejecución en {0} se interrumpió. Se ha restaurado lo que la carpeta contenía antes.</translation>
</message>
<message>
<source>{0} has files that are yours or in use ({1}), so this run went to {2}.</source>
<translation>{0} tiene archivos suyos o en uso ({1}), así que esta ejecución fue a {2}.</translation>
</message>
<message>
<source>The zones were not ranked. {0}</source>
<translation>Las zonas no se clasificaron. {0}</translation>
</message>
<message>
<source>The run that was in {0} is now in {1}.</source>
<translation>La ejecución que estaba en {0} está ahora en {1}.</translation>
</message>
<message>
<source>{0} would overwrite {1} ({2}). Choose another folder.</source>
<translation>{0} sobrescribiría {1} ({2}). Elija otra carpeta.</translation>
</message>
<message>
<source>{0} would overwrite {1} ({2}). Choose another file or layer name.</source>
<translation>{0} sobrescribiría {1} ({2}). Elija otro archivo u otro nombre de capa.</translation>
</message>
<message>
<source>Cannot write {0} to {1}.</source>
<translation>No se puede escribir {0} en {1}.</translation>
</message>
<message>
<source>{0} cannot be a {1} file, which holds longitudes and latitudes: the model has no coordinate system. Give one, or choose a GeoPackage.</source>
<translation>{0} no puede ser un archivo {1}, que guarda longitudes y latitudes: el modelo no tiene sistema de coordenadas. Indique uno, o elija un GeoPackage.</translation>
</message>
<message>
<source>The model has no coordinate system, so neither have its layers. Give one to see them on other maps.</source>
<translation>El modelo no tiene sistema de coordenadas, y sus capas tampoco. Indique uno para verlas sobre otros mapas.</translation>
</message>
<message>
<source>Other programs will take a GeoJSON file's coordinates for degrees. Prefer a GeoPackage.</source>
<translation>Otros programas tomarán por grados las coordenadas de un archivo GeoJSON. Es mejor un GeoPackage.</translation>
</message>
<message>
<source>WDN Pressure results</source>
<translation>Resultados de WDN Pressure</translation>
</message>
<message>
<source>Verify the design on the map</source>
<translation>Verificar el diseño del mapa</translation>
</message>
<message>
<source>Open its report</source>
<translation>Abrir su informe</translation>
</message>
<message>
<source>A device, or a junction's id</source>
<translation>Un dispositivo, o el id de un nudo</translation>
</message>
<message>
<source>Run a design tool to see its results here</source>
<translation>Ejecute una herramienta de diseño para ver aquí sus resultados</translation>
</message>
<message>
<source>Alternative {0}. Click another to see it on the map.</source>
<translation>Alternativa {0}. Pulse otra para verla en el mapa.</translation>
</message>
<message>
<source>The layer of alternatives must be in the project, and not being edited.</source>
<translation>La capa de alternativas debe estar en el proyecto, y no en edición.</translation>
</message>
<message>
<source>Save your edits to the devices before you leave a zone out.</source>
<translation>Guarde los cambios de los dispositivos antes de excluir una zona.</translation>
</message>
<message>
<source>Pressure ({m})</source>
<translation>Presión ({m})</translation>
</message>
<message>
<source>Junction {0}.</source>
<translation>Nudo {0}.</translation>
</message>
<message>
<source>Junction {0}, behind {1}.</source>
<translation>Nudo {0}, aguas abajo de {1}.</translation>
</message>
<message>
<source>After: as last verified.</source>
<translation>Después: según la última verificación.</translation>
</message>
<message>
<source>After: with the chosen design.</source>
<translation>Después: con el diseño elegido.</translation>
</message>
<message>
<source>Select a device or a junction to see its day.</source>
<translation>Seleccione un dispositivo o un nudo para ver su día.</translation>
</message>
<message>
<source>Verifying…</source>
<translation>Verificando…</translation>
</message>
<message>
<source>Pressures, as verified</source>
<translation>Presiones, según la verificación</translation>
</message>
<message>
<source>{0} of {1} zones cost {2}, and save an estimated {3}. Verify them to have EPANET's figure.</source>
<translation>{0} de {1} zonas cuestan {2}, y se estima que ahorran {3}. Verifíquelas para tener la cifra de EPANET.</translation>
</message>
<message>
<source>All {0} zones cost {1}, and save {2}. Untick a zone to leave it out.</source>
<translation>Las {0} zonas cuestan {1}, y ahorran {2}. Desmarque una zona para excluirla.</translation>
</message>
<message>
<source>Field of the name</source>
<translation>Campo del nombre</translation>
</message>
<message>
<source>Field of the ground's height</source>
<translation>Campo de la cota del terreno</translation>
</message>
<message>
<source>Field of the storeys</source>
<translation>Campo de las plantas</translation>
</message>
<message>
<source>Field of the highest tap's height</source>
<translation>Campo de la altura del grifo más alto</translation>
</message>
<message>
<source>Field of the required pressure</source>
<translation>Campo de la presión requerida</translation>
</message>
<message>
<source>Field that marks the sensitive</source>
<translation>Campo que marca a los sensibles</translation>
</message>
<message>
<source>Problems</source>
<translation>Problemas</translation>
</message>
<message>
<source>Errors</source>
<translation>Errores</translation>
</message>
<message>
<source>Warnings</source>
<translation>Avisos</translation>
</message>
<message>
<source>Give the network as an .inp file, as layers, or both. With layers, the file supplies only patterns, curves, controls, rules and options.</source>
<translation>Indique la red como archivo .inp, como capas, o ambos. Con capas, el archivo solo aporta patrones, curvas, controles, reglas y opciones.</translation>
</message>
<message>
<source>An .inp file does not name one. Layers that have their own keep it.</source>
<translation>Un archivo .inp no lo indica. Las capas que tienen el suyo lo conservan.</translation>
</message>
<message>
<source>Or as two layers: its nodes</source>
<translation>O como dos capas: sus nodos</translation>
</message>
<message>
<source>A layer made by 'Import EPANET model' or 'Build network', edited or not. It wins over the file, unless it was only filled in for you and you choose another file.</source>
<translation>Una capa creada por 'Importar modelo de EPANET' o 'Construir red', editada o no. Prevalece sobre el archivo, salvo que solo se haya rellenado automáticamente y usted elija otro archivo.</translation>
</message>
<message>
<source>And its links</source>
<translation>Y sus líneas</translation>
</message>
<message>
<source>The link layer that goes with the nodes.</source>
<translation>La capa de líneas que acompaña a los nodos.</translation>
</message>
<message>
<source>Daily pattern (24 multipliers)</source>
<translation>Patrón diario (24 factores)</translation>
</message>
<message>
<source>From midnight, separated by spaces. For layers alone, or a model whose demands are constant.</source>
<translation>Desde medianoche, separados por espacios. Para capas solas, o un modelo con demandas constantes.</translation>
</message>
<message>
<source>Duration (h)</source>
<translation>Duración (h)</translation>
</message>
<message>
<source>Empty: the model's own, or 24 h for layers alone.</source>
<translation>Vacío: la del modelo, o 24 h para capas solas.</translation>
</message>
<message>
<source>Pressure for full supply (m)</source>
<translation>Presión para el suministro completo (m)</translation>
</message>
<message>
<source>Makes demand pressure-driven (Wagner), from nothing at 0 m. Empty: as in the model.</source>
<translation>Hace que la demanda dependa de la presión (Wagner), desde nada a 0 m. Vacío: como en el modelo.</translation>
</message>
<message>
<source>Border points (cuts)</source>
<translation>Puntos de frontera (cortes)</translation>
</message>
<message>
<source>Links by module</source>
<translation>Líneas por módulo</translation>
</message>
<message>
<source>Nodes by module</source>
<translation>Nodos por módulo</translation>
</message>
<message>
<source>Number of cuts</source>
<translation>Número de cortes</translation>
</message>
<message>
<source>The least pressure at a junction with demand. The nodes' field 'service_p' overrides it.</source>
<translation>La presión mínima en un nudo con demanda. El campo 'service_p' de los nodos prevalece sobre ella.</translation>
</message>
<message>
<source>Of the addresses. Empty: it is found by its name.</source>
<translation>De los domicilios. Vacío: se busca por su nombre.</translation>
</message>
<message>
<source>Only the junctions with a value have a fire.</source>
<translation>Solo tienen incendio los nudos con un valor.</translation>
</message>
<message>
<source>Fire flow at each node (L/s)</source>
<translation>Caudal de incendio en cada nodo (L/s)</translation>
</message>
<message>
<source>Goes with the field of fire flows.</source>
<translation>Acompaña al campo de caudales de incendio.</translation>
</message>
<message>
<source>Fire pressure at each node (m)</source>
<translation>Presión de incendio en cada nodo (m)</translation>
</message>
<message>
<source>Service connections at each node</source>
<translation>Acometidas en cada nodo</translation>
</message>
<message>
<source>In place of that total.</source>
<translation>En lugar de ese total.</translation>
</message>
<message>
<source>A row for each 'zone', with any of 'people', 'connections', 'mains' (km) and 'large_users' (L/s).</source>
<translation>Una fila por 'zone', con cualquiera de 'people', 'connections', 'mains' (km) y 'large_users' (L/s).</translation>
</message>
<message>
<source>The hours in which demand is least.</source>
<translation>Las horas de menor demanda.</translation>
</message>
<message>
<source>Order of dates</source>
<translation>Orden de las fechas</translation>
</message>
<message>
<source>As the dates show</source>
<translation>Según muestren las fechas</translation>
</message>
<message>
<source>Day first</source>
<translation>Primero el día</translation>
</message>
<message>
<source>Month first</source>
<translation>Primero el mes</translation>
</message>
<message>
<source>Needed only if every date could be read either way.</source>
<translation>Solo hace falta si todas las fechas pueden leerse de ambos modos.</translation>
</message>
<message>
<source>For the columns whose heading names none.</source>
<translation>Para las columnas cuyo encabezado no la indica.</translation>
</message>
<message>
<source>Unit of the flows</source>
<translation>Unidad de los caudales</translation>
</message>
<message>
<source>Not stated</source>
<translation>Sin indicar</translation>
</message>
<message>
<source>Unit of the pressures</source>
<translation>Unidad de las presiones</translation>
</message>
<message>
<source>Alternatives compared (the front)</source>
<translation>Comparación de alternativas (el frente)</translation>
</message>
<message>
<source>Devices of every alternative</source>
<translation>Dispositivos de todas las alternativas</translation>
</message>
<message>
<source>Change in pressure</source>
<translation>Cambio de presión</translation>
</message>
<message>
<source>Outages: what a burst leaves dry</source>
<translation>Cortes: lo que una rotura deja sin agua</translation>
</message>
<message>
<source>Customers: pressures and letters</source>
<translation>Abonados: presiones y cartas</translation>
</message>
<message>
<source>Stages of the commissioning</source>
<translation>Etapas de la puesta en marcha</translation>
</message>
<message>
<source>Model with the design</source>
<translation>Modelo con el diseño</translation>
</message>
<message>
<source>Streets, buildings or a photograph, to draw under the maps of the work pack.</source>
<translation>Calles, edificios o una fotografía, para dibujar bajo los mapas del dosier de obra.</translation>
</message>
<message>
<source>Base map</source>
<translation>Mapa base</translation>
</message>
<message>
<source>Show costs in the work pack</source>
<translation>Mostrar costes en el dosier de obra</translation>
</message>
<message>
<source>Off: it can go to a contractor.</source>
<translation>Desactivado: puede ir a un contratista.</translation>
</message>
<message>
<source>Model with the assumptions only</source>
<translation>Modelo solo con los supuestos</translation>
</message>
<message>
<source>Leakage saved (% of the day's)</source>
<translation>Fugas ahorradas (% de las del día)</translation>
</message>
<message>
<source>Ceiling on the saving (% of the leakage within the window)</source>
<translation>Techo del ahorro (% de las fugas dentro de la franja)</translation>
</message>
<message>
<source>Value of the water saved in a year</source>
<translation>Valor del agua ahorrada en un año</translation>
</message>
<message>
<source>Payback (years; empty if never)</source>
<translation>Retorno (años; vacío si nunca)</translation>
</message>
<message>
<source>Ready to build: it is valid, pays, and rests on no guess</source>
<translation>Listo para construir: es válido, compensa y no se basa en ninguna suposición</translation>
</message>
<message>
<source>The link layer has no field {0}.</source>
<translation>La capa de líneas no tiene el campo {0}.</translation>
</message>
<message>
<source>per 1,000 gal</source>
<translation>por 1,000 gal</translation>
</message>
<message>
<source>Units of the parameters</source>
<translation>Unidades de los parámetros</translation>
</message>
<message>
<source>Metric</source>
<translation>Métricas</translation>
</message>
<message>
<source>US</source>
<translation>EE. UU.</translation>
</message>
<message>
<source>US: the second unit of each label, also in the log and the reports. Layers stay metric.</source>
<translation>EE. UU.: la segunda unidad de cada etiqueta, también en el registro y los informes. Las capas siguen siendo métricas.</translation>
</message>
<message>
<source>{0} ranks {1}.</source>
<translation>{0} clasifica {1}.</translation>
</message>
<message>
<source>{0} is another table, and was left as it is.</source>
<translation>{0} es otra tabla, y se dejó como estaba.</translation>
</message>
<message>
<source>EPANET 2.2 or 2.3 library (empty: find one)</source>
<translation>Biblioteca de EPANET 2.2 o 2.3 (vacío: buscarla)</translation>
</message>
<message>
<source>US units in dialogs, reports, legends and work packs</source>
<translation>Unidades de EE. UU. en diálogos, informes, leyendas y dosieres de obra</translation>
</message>
<message>
<source>Feature {0} of {1} cannot be moved into the network's coordinates.</source>
<translation>El objeto {0} de {1} no se puede pasar a las coordenadas de la red.</translation>
</message>
<message>
<source>Cannot read {0}.</source>
<translation>No se puede leer {0}.</translation>
</message>
<message>
<source>The expression in {0} cannot be read: {1}</source>
<translation>No se puede leer la expresión de {0}: {1}</translation>
</message>
<message>
<source>The expression in {0} names {1}, but the links have no such field.</source>
<translation>La expresión de {0} nombra {1}, pero las líneas no tienen ese campo.</translation>
</message>
<message>
<source>The expression in {0} fails at link {1}: {2}</source>
<translation>La expresión de {0} falla en la línea {1}: {2}</translation>
</message>
<message>
<source>Tank</source>
<translation>Depósito</translation>
</message>
<message>
<source>Reservoir</source>
<translation>Embalse</translation>
</message>
<message>
<source>Closed pipe</source>
<translation>Tubería cerrada</translation>
</message>
<message>
<source>At an existing device</source>
<translation>En un dispositivo existente</translation>
</message>
<message>
<source>New cut</source>
<translation>Corte nuevo</translation>
</message>
<message>
<source>Cut off</source>
<translation>Aislado</translation>
</message>
<message>
<source>Tank or reservoir</source>
<translation>Depósito o embalse</translation>
</message>
<message>
<source>Below service pressure</source>
<translation>Por debajo de la presión de servicio</translation>
</message>
<message>
<source>Breaks the service rule</source>
<translation>Incumple la regla de servicio</translation>
</message>
<message>
<source>A burst costs more than today</source>
<translation>Una rotura cuesta más que hoy</translation>
</message>
<message>
<source>Tall or sensitive</source>
<translation>Alto o sensible</translation>
</message>
<message>
<source>No letter</source>
<translation>Sin carta</translation>
</message>
<message>
<source>Below the required pressure</source>
<translation>Por debajo de la presión requerida</translation>
</message>
<message>
<source>First phase</source>
<translation>Primera fase</translation>
</message>
<message>
<source>Later phase</source>
<translation>Fase posterior</translation>
</message>
<message>
<source>Observation point</source>
<translation>Punto de observación</translation>
</message>
<message>
<source>Shut-off valve</source>
<translation>Válvula de cierre temporizado</translation>
</message>
<message>
<source>Closed isolation valve</source>
<translation>Válvula de corte cerrada</translation>
</message>
<message>
<source>Flow meter</source>
<translation>Caudalímetro</translation>
</message>
<message>
<source>Existing PRV, reset</source>
<translation>VRP existente, reajustada</translation>
</message>
<message>
<source>Standby PRV</source>
<translation>VRP de reserva</translation>
</message>
<message>
<source>New PRV</source>
<translation>VRP nueva</translation>
</message>
<message>
<source>Pump with a drive</source>
<translation>Bomba con variador</translation>
</message>
<message>
<source>Booster</source>
<translation>Grupo de presión</translation>
</message>
<message>
<source>This site</source>
<translation>Este emplazamiento</translation>
</message>
<message>
<source>Pressure logger</source>
<translation>Registrador de presión</translation>
</message>
<message>
<source>Roughness changed</source>
<translation>Rugosidad cambiada</translation>
</message>
<message>
<source>Other change</source>
<translation>Otro cambio</translation>
</message>
<message>
<source>Or this link</source>
<translation>O esta línea</translation>
</message>
<message>
<source>Place to visit</source>
<translation>Lugar que visitar</translation>
</message>
<message>
<source>Change made</source>
<translation>Cambio realizado</translation>
</message>
<message>
<source>Warning</source>
<translation>Aviso</translation>
</message>
<message>
<source>1 Prepare the network</source>
<translation>1 Preparar la red</translation>
</message>
<message>
<source>2 Measure and calibrate</source>
<translation>2 Medir y calibrar</translation>
</message>
<message>
<source>3 Plan, verify and compare</source>
<translation>3 Planificar, verificar y comparar</translation>
</message>
<message>
<source>Methods of the papers</source>
<translation>Métodos de los artículos</translation>
</message>
<message>
<source>Out of memory. Set a shorter 'Duration', or take a part of the network.</source>
<translation>Memoria insuficiente. Indique una 'Duración' menor, o tome una parte de la red.</translation>
</message>
<message>
<source>{0} was used, though that figure is the metric default. Is it meant?</source>
<translation>Se usó {0}, aunque esa cifra es el valor métrico predeterminado. ¿Es lo que quiere?</translation>
</message>
<message>
<source>The daily pattern</source>
<translation>El patrón diario</translation>
</message>
<message>
<source>Row {0} of {1} has a repeated name.</source>
<translation>La fila {0} de {1} tiene un nombre repetido.</translation>
</message>
<message>
<source>Row {0} of {1} has no name.</source>
<translation>La fila {0} de {1} no tiene nombre.</translation>
</message>
<message>
<source>Row {0} of {1}</source>
<translation>La fila {0} de {1}</translation>
</message>
<message>
<source>{0} has a coordinate system of its own, so the one given was not used.</source>
<translation>{0} tiene su propio sistema de coordenadas, así que no se usó el indicado.</translation>
</message>
<message>
<source>{0} has {1}, which is neither a layer nor a run's folder.</source>
<translation>{0} tiene {1}, que no es una capa ni la carpeta de un diseño.</translation>
</message>
<message>
<source>{0} has '{1}', which may have thousands or decimals. Write it with no thousands mark.</source>
<translation>{0} tiene '{1}', que puede tener miles o decimales. Escríbalo sin separador de miles.</translation>
</message>
<message>
<source>{0} has '{1}' where a number is needed.</source>
<translation>{0} tiene '{1}' donde hace falta un número.</translation>
</message>
<message>
<source>DRAFT: not for construction</source>
<translation>BORRADOR: no válido para construir</translation>
</message>
<message>
<source>Arrow: a PRV, along its flow; blue if it stands by. Cross: a closed valve. Square: a timed valve. Purple hexagon: a pump with a drive. Purple ring: a booster. Blue ring: a meter. Star: a logger. Orange dot: a valve in the ground.</source>
<translation>Flecha: una VRP, en el sentido de su flujo; azul si es de reserva. Cruz: una válvula cerrada. Cuadrado: una válvula temporizada. Hexágono morado: una bomba con variador. Anillo morado: un grupo de presión. Anillo azul: un contador. Estrella: un registrador. Punto naranja: una válvula existente.</translation>
</message>
<message>
<source>Flush the orange pipes in the order of their numbers, which run from the source down.</source>
<translation>Purgue las tuberías naranjas en el orden de sus números, que van desde la fuente hacia abajo.</translation>
</message>
<message>
<source>Page {0} of {1}</source>
<translation>Página {0} de {1}</translation>
</message>
<message>
<source>Zone {0}, page {1} of {2}</source>
<translation>Zona {0}, página {1} de {2}</translation>
</message>
</context>
</TS>
